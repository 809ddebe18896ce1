//! The figures for branch and bound in the three tables of Coniglio, Gatti and Marchesi,
//! "Computing a Pessimistic Leader-Follower Equilibrium with Multiple Followers: the Mixed-Pure
//! Case": means of 30 games, by Gurobi 7.0.2 on one 2.3 GHz core, with a limit of 3,600 s.

use crate::runs::Size;

pub struct Published {
    pub seconds: f64,
    pub percent_solved: u32,
    /// The mean supremum, where every game was solved and the paper gives it.
    pub value: Option<f64>,
}

const FIGURES: [(Size, u32, u32, Option<f64>); 31] = [
    ((3, 4), 1, 100, Some(85.7)),
    ((3, 6), 2, 100, Some(91.9)),
    ((3, 8), 5, 100, Some(94.5)),
    ((3, 10), 7, 100, Some(96.7)),
    ((3, 12), 15, 100, Some(96.8)),
    ((3, 14), 20, 100, Some(97.9)),
    ((3, 16), 53, 100, Some(97.9)),
    ((3, 18), 160, 100, Some(98.3)),
    ((3, 20), 222, 100, Some(98.6)),
    ((3, 25), 777, 100, Some(99.0)),
    ((3, 30), 2687, 47, None),
    ((3, 35), 3573, 3, None),
    ((3, 40), 3560, 0, None),
    ((3, 45), 3600, 0, None),
    ((3, 50), 3600, 0, None),
    ((3, 55), 3600, 0, None),
    ((3, 60), 3600, 0, None),
    ((3, 65), 3600, 0, None),
    ((3, 70), 3600, 0, None),
    ((4, 4), 3, 100, None),
    ((4, 6), 17, 100, None),
    ((4, 8), 126, 100, None),
    ((4, 10), 955, 100, None),
    ((4, 12), 2784, 60, None),
    ((4, 14), 3600, 0, None),
    ((5, 4), 8, 100, None),
    ((5, 6), 137, 100, None),
    ((5, 8), 2953, 53, None),
    ((5, 10), 3461, 13, None),
    ((5, 12), 3600, 0, None),
    ((5, 14), 3600, 0, None),
];

pub fn at(size: Size) -> Option<Published> {
    let &(_, seconds, percent_solved, value) = FIGURES.iter().find(|figures| figures.0 == size)?;
    Some(Published { seconds: seconds.into(), percent_solved, value })
}
