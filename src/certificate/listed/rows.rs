//! The rows of a leaf, and which of them are in force.

use std::io::Read;

use super::step::{self, Deviation, Step};
use crate::certificate::format::{CONSTRAINT, GAINS, PAYS, STAYS, STEP, TOPS};
use crate::certificate::invalid;
use crate::certificate::model::Model;
use crate::certificate::reader::Reader;
use crate::error::InputError;

/// A player and a profile.
pub(super) type Payoff = (usize, usize);

/// Something that is at least 0 under a strategy that refutes the bound.
#[derive(Clone, Copy)]
pub(super) enum Row {
    /// What a profile pays the leader, less the bound.
    Pays(usize),
    /// One payoff less another, plus this multiple of the tolerance. It is above 0 if that is negative.
    Compares([Payoff; 2], i8),
    /// One end of a constraint.
    Constraint(usize),
}

impl Row {
    fn gains(model: &Model, profile: usize, (follower, action): Deviation) -> Self {
        let leaving = (follower, model.deviate(profile, follower, action));
        Self::Compares([leaving, (model.staying(follower), profile)], -1)
    }

    fn stays(model: &Model, profile: usize, (follower, action): Deviation) -> Self {
        let leaving = (follower, model.deviate(profile, follower, action));
        Self::Compares([(model.staying(follower), profile), leaving], 1)
    }
}

/// What the rows of a leaf may assume.
#[derive(Clone, Copy)]
pub(super) enum Premise<'a> {
    /// The steps down to the leaf, and whether the anchor is the profile that pays the followers most.
    Path(&'a [Step], bool),
    /// No profile pays the leader less than it gets. A row's depth is then its profile.
    Opposed,
}

impl Premise<'_> {
    /// Reads rows with their weights, up to the code that ends them.
    pub fn read<R: Read, W>(
        self,
        model: &Model,
        reader: &mut Reader<R>,
        weight: impl Fn(&mut Reader<R>) -> Result<W, InputError>,
    ) -> Result<Vec<(Row, W)>, InputError> {
        let (mut rows, mut names) = (Vec::with_capacity(32), Vec::with_capacity(32));
        let depths = if let Self::Path(path, _) = self { path.len() } else { model.profiles() };
        let unfounded = |(code, depth)| {
            invalid(format!("row {code} at depth {depth} is not in force, or is given twice"))
        };
        while let code @ PAYS.. = reader.number()? {
            let depth = reader.index(depths, "a depth")?;
            let row = self.row(model, code, depth)?.ok_or_else(|| unfounded((code, depth)))?;
            rows.push((row, weight(reader)?));
            names.push((code, depth));
        }
        names.sort_unstable();
        names.windows(2).find(|two| two[0] == two[1]).map_or(Ok(rows), |two| Err(unfounded(two[0])))
    }

    /// A row, if it is in force.
    fn row(self, model: &Model, code: u64, depth: usize) -> Result<Option<Row>, InputError> {
        let (path, summits) = match self {
            _ if code >= CONSTRAINT && code % STEP == CONSTRAINT % STEP => {
                let end = usize::try_from((code - CONSTRAINT) / STEP).ok();
                return Ok(end.filter(|&end| model.has_constraint(end)).map(Row::Constraint));
            }
            Self::Opposed => return Ok((code == PAYS).then_some(Row::Pays(depth))),
            Self::Path(path, summits) => (path, summits),
        };
        let step = &path[depth];
        Ok(match code {
            PAYS => step.is_equilibrium().then(|| Row::Pays(step.profile())),
            GAINS => step.gaining().map(|deviation| Row::gains(model, step.profile(), deviation)),
            _ if code % STEP == STAYS % STEP => {
                let deviation = step::deviation(model, (code - STAYS) / STEP)?;
                step.stays_at(model, deviation).map(|from| Row::stays(model, from, deviation))
            }
            _ => {
                let rival = usize::try_from((code - TOPS) / STEP).ok();
                let rival = rival.filter(|&rival| summits && rival < model.profiles());
                rival.map(|rival| Row::Compares([(0, path[0].profile()), (0, rival)], 0))
            }
        })
    }
}
