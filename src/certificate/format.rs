//! What a writer and a checker of certificates must agree on. `docs/certificates.md` explains it.

use serde::{Deserialize, Serialize};

use crate::game::{Exact, Game, number};

pub(crate) const NAME: &str = "firstmover-certificate";
pub(crate) const VERSION: u32 = 1;

/// The most that a certificate may hold once decompressed.
pub(crate) const MAX_BYTES: usize = 256 << 20;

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
}

// The codes of a leaf's rows. The last three go up by `STEP`.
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
    pub direction: Option<Vec<Exact>>,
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
