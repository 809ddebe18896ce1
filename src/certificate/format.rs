//! What a writer and a checker of certificates must agree on. `docs/certificates.md` explains it.

use serde::{Deserialize, Serialize};

use crate::game::Game;
use crate::number::{self, Exact};

pub(crate) const NAME: &str = "firstmover-certificate";

/// The versions: proofs through profiles, type by type, for kinds of resource, and through profiles with
/// the records that spare them work.
pub(crate) const LISTED: u32 = 1;
pub(crate) const TYPES: u32 = 2;
pub(crate) const PATROLS: u32 = 3;
pub(crate) const SHORTCUTS: u32 = 4;

/// A share of a price is a whole number of parts in 2 to this power.
pub(crate) const SHARE_BITS: usize = 24;

/// The most that a certificate may hold once decompressed.
pub(crate) const MAX_BYTES: usize = 256 << 20;

/// The most that the pools before another one, times the attackers' actions, may come to.
pub(crate) const MAX_POOLED: usize = 1 << 22;

/// The first byte of a record, or of a node.
pub(crate) mod tag {
    pub const END: u8 = 0;
    pub const ANCHOR: u8 = 1;
    pub const SUBTREE: u8 = 2;
    pub const HOLE: u8 = 3;
    pub const BRANCH: u8 = 4;
    pub const CEILING: u8 = 5;
    pub const FLOATS: u8 = 6;
    pub const FRACTIONS: u8 = 7;
    pub const SUMMITS: u8 = 8;
    pub const BRANCH_BY_BEST: u8 = 9;
    pub const TWINS: u8 = 10;
    pub const NARROW: u8 = 11;
    pub const TIGHTEN: u8 = 12;
    pub const BEATEN: u8 = 13;
    pub const BY_ANCHOR: u8 = 14;
    pub const BY_SPOILER: u8 = 15;
    pub const BY_LEVEL: u8 = 16;
    pub const BY_EDGE: u8 = 17;
    pub const BY_YIELD: u8 = 18;
    pub const SAFE_OR_OUT: u8 = 19;
    pub const SURE: u8 = 20;
    pub const LEVEL: u8 = 21;
    pub const BOUND: u8 = 22;
    pub const EMPTY: u8 = 23;
    pub const APART: u8 = 24;
    pub const SHARES: u8 = 25;
    pub const PARTS: u8 = 26;
    pub const SIFT: u8 = 27;
    pub const BY_TOUR: u8 = 28;
    pub const BY_TARGET: u8 = 29;
    pub const OUTDONE: u8 = 30;
    pub const OPPOSED: u8 = 31;
    pub const POTENTIAL: u8 = 32;
    pub const POOL: u8 = 33;
    pub const POOLED: u8 = 34;
}

/// The code of a row in a proof for kinds of resource.
pub(crate) mod row {
    pub const NO_MORE: u8 = 0;
    pub const FLOOR: u8 = 1;
    pub const CAP: u8 = 2;
    pub const CONSTRAINT: u8 = 3;
    pub const PAYS: u8 = 4;
    pub const TOPS: u8 = 5;
    pub const STAYS: u8 = 6;
    pub const GAINS: u8 = 7;
    pub const BELOW: u8 = 8;
}

/// How the cases of a proof about types describe the strategy.
pub(crate) mod space {
    pub const CELLS: usize = 0;
    pub const LEVELS: usize = 1;
}

/// The code of a row in a proof about types. Each row is at least 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rule {
    /// The sum of the yields, less the bound.
    Value = 1,
    /// A type's level, less an action's payoff.
    Level,
    /// The same, less the tolerance: the action is not a reply.
    Out,
    /// That negated: the action is a reply.
    In,
    /// What a reply pays the leader, less the type's yield.
    Safe,
    /// The level that the only piece gives, less the type's level.
    Anchor,
    /// One type's level, less what another's anchor demands of it.
    Pair,
    /// The same, where every piece of the other is dead for the one.
    Below,
    /// One end of a constraint.
    Constraint,
    /// A target's cap, less its coverage.
    Cap,
    /// The most that the case lets a type yield, less its yield.
    Most,
}

impl Rule {
    pub fn of(code: u8) -> Option<Self> {
        use Rule::{Anchor, Below, Cap, Constraint, In, Level, Most, Out, Pair, Safe, Value};
        [Value, Level, Out, In, Safe, Anchor, Pair, Below, Constraint, Cap, Most]
            .into_iter()
            .find(|&rule| rule as u8 == code)
    }
}

/// In place of a row's code: the weight that follows multiplies the later ones, until the next.
pub(crate) const FACTOR: u8 = 255;

// The codes of a leaf's rows in a proof about profiles. The last three go up by `STEP`.
pub(crate) const NO_MORE_ROWS: u64 = 0;
pub(crate) const PAYS: u64 = 1;
pub(crate) const GAINS: u64 = 2;
pub(crate) const STAYS: u64 = 3;
pub(crate) const CONSTRAINT: u64 = 4;
pub(crate) const TOPS: u64 = 5;
pub(crate) const STEP: u64 = 3;

/// The claim.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Header {
    pub format: String,
    pub version: u32,
    pub game: u32,
    pub pessimistic: bool,
    pub follower_tolerance: Exact,
    pub lower: Option<Lower>,
    /// None claims that no strategy leaves the followers an equilibrium.
    pub upper: Option<Upper>,
}

/// `strategy` earns `value`; or `strategy + t × direction` tends to earn it as `t` falls to 0.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lower {
    pub value: Exact,
    pub strategy: Vec<Exact>,
    /// In version 2, each entry of `strategy` may lack a multiple of `value`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub per_value: Option<Vec<Exact>>,
    pub direction: Option<Vec<Exact>>,
    /// With kinds of resource, the tours of the deployment that each entry is the chance of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub deployments: Option<Vec<Vec<usize>>>,
}

/// No strategy earns more than `value`; if `strict`, none earns as much.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Upper {
    pub value: Exact,
    pub strict: bool,
}

/// A checksum that tells a certificate for another game from a faulty one. No proof rests on it.
pub(crate) fn fingerprint(game: &Game) -> u32 {
    let mut checksum = crc32fast::Hasher::new();
    let mut add = |doubles: &[f64]| {
        let mut bytes = [[0; 8]; 512];
        for chunk in doubles.chunks(bytes.len()) {
            // Adding 0 turns −0 into 0.
            bytes
                .iter_mut()
                .zip(chunk)
                .for_each(|(bytes, double)| *bytes = (double + 0.0).to_le_bytes());
            checksum.update(bytes[..chunk.len()].as_flattened());
        }
    };
    add(&[game.leader() as f64]);
    game.follower_actions().into_iter().for_each(|actions| add(&[actions as f64]));
    let mut numbers = Vec::new();
    match game {
        Game::NormalForm(game) => add(game.payoffs().doubles()),
        Game::Bayesian(game) => {
            for kind in game.types() {
                add(&[number::nearest(&kind.weight)]);
                add(kind.payoffs.doubles());
                add(kind.leader_payoffs.doubles());
            }
        }
        Game::Security(game) => {
            let shared = game.interaction() == crate::game::Interaction::Shared;
            add(&[game.resources() as f64, f64::from(u8::from(shared))]);
            numbers.extend(game.targets().iter().flat_map(|t| [&t.min_coverage, &t.max_coverage]));
            for (index, attacker) in game.attackers().iter().enumerate() {
                numbers.extend([&attacker.weight].into_iter().chain(&attacker.abstain));
                for target in 0..game.targets().len() {
                    numbers.extend([&attacker.covered[target], &attacker.uncovered[target]]);
                    numbers.extend(game.defender_payoffs(index, target));
                }
                let highs = [&attacker.covered_high, &attacker.uncovered_high];
                numbers.extend(highs.into_iter().flatten().flatten().chain(&attacker.abstain_high));
            }
            if let Some(fleet) = game.fleet() {
                fleet.kinds.iter().for_each(|kind| add(&[kind.count as f64]));
                for (index, tour) in fleet.tours.iter().enumerate() {
                    let targets = fleet.covered(&[index]);
                    let wholes = [tour.kind, targets.len()].into_iter().chain(targets);
                    add(&wholes.map(|whole| whole as f64).collect::<Vec<_>>());
                    add(&[number::nearest(&tour.cost)]);
                }
            }
        }
    }
    for constraint in game.constraints() {
        numbers
            .extend(constraint.coefficients.iter().chain(&constraint.min).chain(&constraint.max));
    }
    add(&numbers.into_iter().map(number::nearest).collect::<Vec<_>>());
    checksum.finalize()
}

/// Appends a number in base 128, lowest digit first.
pub(crate) fn put_number(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
