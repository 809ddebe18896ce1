//! Random games with awkward numbers and names.

use firstmover::{
    Attacker, Bayesian, Constraint, Exact, FollowerType, Game, Interaction, NormalForm, Numbers,
    Player, Rational, Security, Target,
};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;

/// Numbers that a double names.
pub fn double() -> BoxedStrategy<Rational> {
    let named = |double: f64| Numbers::from_doubles(vec![double]).unwrap().get(0);
    let scaled =
        (-1.0..1.0, -90..90).prop_map(|(digits, power): (f64, i32)| digits * 10f64.powi(power));
    prop_oneof![(-9..9).prop_map(f64::from), (-9999..9999).prop_map(|n| f64::from(n) / 1e3), scaled]
        .prop_map(named)
        .boxed()
}

pub fn number() -> BoxedStrategy<Rational> {
    let text = "-?[1-9][0-9]{0,30}(/[1-9][0-9]{0,2}|e-[1-3]?[0-9]{1,2})?";
    prop_oneof![double(), text.prop_map(|text| text.parse::<Exact>().unwrap().0)].boxed()
}

fn name() -> BoxedStrategy<String> {
    "[a-z=+@'\"\\\\{é語]([a-z ,;\"\\\\}\n\t-]{0,5}[a-z\"\\\\😀])?".boxed()
}

fn listed(values: &[Rational]) -> Numbers {
    let mut numbers = Numbers::default();
    values.iter().for_each(|value| numbers.push(value).unwrap());
    numbers
}

/// An attacker's payoffs, and in half the lists their high ends, of which some have no width.
fn ends(count: usize) -> impl Strategy<Value = (Vec<Rational>, Option<Vec<Rational>>)> {
    (vec((number(), option::of(number())), count), any::<bool>()).prop_map(|(pairs, doubted)| {
        let ordered = |(one, other): (Rational, Option<Rational>)| {
            let other = other.unwrap_or_else(|| one.clone());
            if one <= other { (one, other) } else { (other, one) }
        };
        let (lows, highs) = pairs.into_iter().map(ordered).unzip();
        (lows, doubted.then_some(highs))
    })
}

/// Two to four players with unequal numbers of actions, and any leader.
pub fn table(number: BoxedStrategy<Rational>) -> impl Strategy<Value = NormalForm> {
    let player = (name(), vec(name(), 1..4)).prop_map(|(name, actions)| Player::new(name, actions));
    let parts = vec(player, 2..5).prop_flat_map(move |players| {
        let profiles: usize = players.iter().map(|player| player.actions.len()).product();
        (vec(number.clone(), profiles * players.len()), 0..players.len(), Just(players))
    });
    (parts, name()).prop_map(|((values, leader, players), title)| {
        NormalForm::new(players, listed(&values))
            .unwrap()
            .with_title(title)
            .with_leader(leader)
            .unwrap()
    })
}

/// A security game with no more than a sheet holds.
pub fn plain_security() -> impl Strategy<Value = Security> {
    (1..5usize).prop_flat_map(|count| {
        let targets = vec((name(), number(), number(), 0..3u8, 2..10u8), count);
        let attackers = vec((name(), ends(count), ends(count)), 1..4);
        (targets, attackers).prop_map(|(targets, attackers)| {
            let ninths = |count: u8| Rational::from(count) / Rational::from(9);
            let targets =
                (0..).zip(targets).map(|(index, (name, covered, uncovered, floor, cap))| {
                    let mut target = Target::new(format!("{name}{index}"), covered, uncovered);
                    (target.min_coverage, target.max_coverage) = (ninths(floor), ninths(cap));
                    target
                });
            let attackers = (0..).zip(attackers).map(|(index, (name, covered, uncovered))| {
                let mut attacker = Attacker::new(format!("{name}{index}"), covered.0, uncovered.0);
                (attacker.covered_high, attacker.uncovered_high) = (covered.1, uncovered.1);
                attacker
            });
            Security::new(2, targets.collect(), attackers.collect()).unwrap()
        })
    })
}

fn constraints(entries: usize) -> impl Strategy<Value = Vec<Constraint>> {
    let constraint = (vec(number(), entries), number(), 0..3).prop_map(|(row, end, sides)| {
        Constraint::new(row, (sides != 0).then(|| end.clone()), (sides != 1).then_some(end))
    });
    vec(constraint, 0..3)
}

/// Types with unequal numbers of actions.
fn bayesian() -> impl Strategy<Value = Bayesian> {
    vec(name(), 1..4).prop_flat_map(|actions| {
        let rows = actions.len();
        let kind = vec(name(), 1..4).prop_flat_map(move |own| {
            let table = || vec(number(), rows * own.len());
            (name(), 0..4u8, table(), table()).prop_map(move |(name, thirds, payoffs, leader)| {
                let mut kind =
                    FollowerType::new(name, own.clone(), listed(&payoffs), listed(&leader));
                kind.weight = Rational::from(thirds) / Rational::from(3);
                kind
            })
        });
        (vec(kind, 1..4), name(), constraints(rows)).prop_map(move |(types, title, constraints)| {
            let game = Bayesian::new(actions.clone(), types).unwrap();
            game.with_title(title).with_constraints(constraints).unwrap()
        })
    })
}

/// A game of any kind, with every optional part.
pub fn game() -> impl Strategy<Value = Game> {
    let tables = table(number()).prop_flat_map(|game| {
        constraints(game.shape()[game.leader()])
            .prop_map(move |constraints| game.clone().with_constraints(constraints).unwrap().into())
    });
    let securities = plain_security().prop_flat_map(|game| {
        let own = || option::of(vec(number(), game.targets().len()));
        let parts = (constraints(game.targets().len()), option::of(ends(1)), 0..3u8, own(), own());
        parts.prop_map(move |(constraints, abstain, weight, covered, uncovered)| {
            let mut attackers = game.attackers().to_vec();
            let first = &mut attackers[0];
            first.weight = weight.into();
            if let Some((mut low, high)) = abstain {
                (first.abstain, first.abstain_high) =
                    (low.pop(), high.and_then(|mut high| high.pop()));
            }
            (first.defender_covered, first.defender_uncovered) = (covered, uncovered);
            let game = Security::new(3, game.targets().to_vec(), attackers).unwrap();
            game.with_interaction(Interaction::Shared).with_constraints(constraints).unwrap().into()
        })
    });
    prop_oneof![tables, securities, bayesian().prop_map_into()]
}
