//! Cells, and the payoffs at their vertices.

use std::rc::Rc;
use std::sync::Arc;

use crate::number::{self, Rational};
use crate::solve::types::cast::Cast;
use crate::view::{Point, Side};

/// The most halvings behind a vertex. Its shares are then still exact in doubles.
const MAX_HALVINGS: u32 = 48;

/// The places of two vertices. Each child keeps one, and has the midpoint in place of the other.
pub(super) type Edge = [usize; 2];

/// A mixture of corners, and the most halvings that lead to it.
pub(super) struct Place {
    pub shares: Vec<(usize, f64)>,
    halvings: u32,
}

impl Place {
    pub fn exact(&self) -> Vec<(usize, Rational)> {
        self.shares.iter().map(|&(corner, share)| (corner, number::binary(share))).collect()
    }
}

#[derive(Clone)]
pub(in crate::solve::types) struct Cell {
    pub(super) places: Arc<[Arc<Place>]>,
    /// The least openness of the cells above, and how many halvings have not lowered it since.
    openness: f64,
    futile: usize,
    /// Whether it is halved no more. Its LPs can then stay warm.
    is_frozen: bool,
}

impl Cell {
    pub(super) fn whole(corners: usize) -> Self {
        let place = |corner| Arc::new(Place { shares: vec![(corner, 1.0)], halvings: 0 });
        Self {
            places: (0..corners).map(place).collect(),
            openness: f64::INFINITY,
            futile: 0,
            is_frozen: false,
        }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.openness == f64::INFINITY
    }

    pub(super) fn freeze(&mut self) {
        self.is_frozen = true;
    }

    /// The longest edge, if halving it is likely to be quicker than fixing types. Where many types
    /// tie at one point, no cell is small enough to part them.
    pub(super) fn edge_to_halve(
        &self,
        openness: impl Fn() -> f64,
        heaviest: usize,
    ) -> Option<Edge> {
        let count = self.places.len();
        if self.is_frozen || openness() < (count * count) as f64 / 2.0 || self.futile > 4 * count {
            return None;
        }
        let dense: Vec<Vec<f64>> =
            self.places.iter().map(|place| dense(&place.shares, count)).collect();
        let length = |[a, b]: Edge| {
            dense[a].iter().zip(&dense[b]).map(|(a, b)| (a - b) * (a - b)).sum::<f64>()
        };
        let edges = (0..count)
            .flat_map(|a| (0..a).map(move |b| if b == heaviest { [b, a] } else { [a, b] }));
        let (_, longest) =
            edges.map(|edge| (length(edge), edge)).max_by(|a, b| a.0.total_cmp(&b.0))?;
        longest.iter().all(|&at| self.places[at].halvings < MAX_HALVINGS).then_some(longest)
    }

    pub(super) fn halve(&mut self, kept: usize, moved: usize, openness: f64) {
        let [first, second] =
            [kept, moved].map(|at| dense(&self.places[at].shares, self.places.len()));
        let middle = first.iter().zip(second).map(|(a, b)| (a + b) / 2.0).enumerate();
        let halvings = self.places[kept].halvings.max(self.places[moved].halvings) + 1;
        Arc::make_mut(&mut self.places)[moved] = Arc::new(Place {
            shares: middle.filter(|(_, share)| *share > 0.0).collect(),
            halvings,
        });
        self.futile = if openness < self.openness { 0 } else { self.futile + 1 };
        self.openness = self.openness.min(openness);
    }
}

fn dense(shares: &[(usize, f64)], corners: usize) -> Vec<f64> {
    let mut all = vec![0.0; corners];
    shares.iter().for_each(|&(corner, share)| all[corner] = share);
    all
}

/// Every payoff at one vertex, by type and action, and the value of each side row.
pub(super) struct Vertex {
    /// The types' own, the leader's with the weights, the reaches unless they are the types' own, and
    /// the side rows.
    lists: [Vec<f64>; 4],
}

impl Vertex {
    #[inline]
    pub fn payoffs(&self, side: Side) -> &[f64] {
        let list = &self.lists[side as usize];
        if list.is_empty() { &self.lists[Side::Own as usize] } else { list }
    }

    pub fn sides(&self) -> &[f64] {
        &self.lists[3]
    }

    /// A mixture of vertices.
    pub fn mixed<'a>(mut shares: impl Iterator<Item = (&'a Self, f64)>) -> Rc<Self> {
        let (first, share) = shares.next().expect("a mixture has a vertex");
        let mut lists = first
            .lists
            .each_ref()
            .map(|list| list.iter().map(|entry| share * entry).collect::<Vec<_>>());
        for (vertex, share) in shares {
            for (sums, list) in lists.iter_mut().zip(&vertex.lists) {
                sums.iter_mut().zip(list).for_each(|(sum, entry)| *sum += share * entry);
            }
        }
        Rc::new(Self { lists })
    }
}

/// Where each type's payoffs are in a vertex, and how far they can be trusted.
pub(super) struct Layout<'a> {
    pub cast: &'a Cast<'a>,
    pub starts: Vec<usize>,
    corners: Vec<Rc<Vertex>>,
    /// How many times larger a payoff can be at a corner than in the polytope.
    pub stretch: f64,
    pub side_sizes: Vec<f64>,
    /// More than the relative error in a sum over the types of numbers at a vertex.
    pub rounding: f64,
}

impl<'a> Layout<'a> {
    pub fn new(cast: &'a Cast<'a>) -> Self {
        let polytope = &cast.view.polytope;
        let mut starts = vec![0];
        cast.members
            .iter()
            .for_each(|member| starts.push(starts[starts.len() - 1] + member.actions));
        let mut sides = vec![vec![0.0; polytope.corners()]; polytope.sides()];
        let side_sizes =
            sides.iter_mut().enumerate().map(|(side, row)| polytope.side_row(side, row)).collect();
        let (mut point, mut payoffs) = (Point::default(), Vec::new());
        let corner = |corner: usize| {
            polytope.locate(&[(corner, 1.0)], &mut point);
            let [own, lead, reach] = [Side::Own, Side::Leader, Side::High].map(|side| {
                let mut list = Vec::new();
                for kind in (0..cast.len()).filter(|_| side != Side::High || cast.view.has_doubt) {
                    cast.payoffs(kind, side, &point, &mut payoffs);
                    list.extend(&payoffs);
                }
                list
            });
            Rc::new(Vertex {
                lists: [own, lead, reach, sides.iter().map(|row| row[corner]).collect()],
            })
        };
        let corners = (0..polytope.corners()).map(corner).collect();
        let stretch = polytope.budget().map_or(1.0, |budget| 3.0 + 2.0 * budget.float_spare);
        let rounding = 4.0
            * (cast.len() + polytope.corners() + MAX_HALVINGS as usize + 16) as f64
            * f64::EPSILON;
        Self { cast, starts, corners, stretch, side_sizes, rounding }
    }

    /// Of all types together.
    pub fn actions(&self) -> usize {
        self.starts[self.cast.len()]
    }

    /// More than the error in a difference of two of a type's payoffs within a cell.
    pub fn noise(&self, kind: usize) -> f64 {
        self.rounding * self.stretch * self.cast.members[kind].own.size
    }

    pub fn vertex(&self, place: &Place) -> Rc<Vertex> {
        if let [(corner, _)] = place.shares[..] {
            return self.corners[corner].clone();
        }
        Vertex::mixed(place.shares.iter().map(|&(corner, share)| (&*self.corners[corner], share)))
    }
}
