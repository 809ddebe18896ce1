//! Why a relaxation's optimum earns less than it promises.

use super::cast::Cast;
use super::node::Node;
use super::relaxation::{Estimate, Gap, INSIDE, Optimum};
use super::survey::Survey;
use crate::halt::Halted;
use crate::solve::search::THIN;
use crate::view::{Replies, View};

/// A type and one of its actions.
pub(super) type Reply = (usize, usize);

/// How the types answer an optimum in floats.
pub(super) struct Answer {
    /// What the leader would get if ties went its way.
    pub hope: f64,
    pub gaps: Vec<Gap>,
    /// The reply without a ruling that falls furthest short of its type's yield: among those that no
    /// small step puts out, and among all.
    pub firm_spoiler: Option<Reply>,
    pub spoiler: Option<Reply>,
    /// How many of all fall short.
    pub spoilers: usize,
}

/// The spoilers that have been seen: how many, and the one that falls furthest short.
#[derive(Default)]
struct Tally {
    count: usize,
    shortfall: f64,
    worst: Option<Reply>,
}

impl Tally {
    fn add(mut self, (reply, shortfall): (Reply, f64)) -> Self {
        self.count += 1;
        if shortfall > self.shortfall {
            (self.shortfall, self.worst) = (shortfall, Some(reply));
        }
        self
    }
}

impl Answer {
    pub fn to<S>(estimate: &Estimate, node: &Node<S>, survey: &mut Survey) -> Self {
        let (cast, mut hope, mut gaps) = (survey.cast, 0.0, Vec::new());
        let (mut firm, mut all) = (Tally::default(), Tally::default());
        for (kind, domain) in node.domains.iter().enumerate() {
            survey.look(kind, &estimate.point);
            hope += survey.hope();
            let shortfall = |action: usize| estimate.yields[kind] - survey.lead[action];
            let best =
                survey.best(survey.anchors().filter(|&action| domain.piece(action).is_some()));
            let excess = best.map_or(cast.members[kind].lead_size, shortfall).max(0.0);
            let spoiler = |action: usize| {
                let is_out = !cast.view.has_doubt && node.is_dead(kind, action);
                let is_new = !is_out && !domain.is_ruled(action) && domain.anchor() != Some(action);
                (is_new && shortfall(action) > THIN * cast.view.leader_spread())
                    .then(|| ((kind, action), shortfall(action)))
            };
            let own = survey.firm_replies().filter_map(spoiler).fold(Tally::default(), Tally::add);
            gaps.push(Gap { excess, spoilers: own.count, spoilt: own.shortfall });
            firm = own.worst.map(|reply| (reply, own.shortfall)).into_iter().fold(firm, Tally::add);
            if cast.is_pessimistic {
                all = survey.replies(INSIDE / 2.0).filter_map(spoiler).fold(all, Tally::add);
            }
        }
        Self { hope, gaps, firm_spoiler: firm.worst, spoiler: all.worst, spoilers: all.count }
    }
}

/// What keeps an exact optimum from earning its value.
pub(super) enum Blame {
    /// This type has several pieces, and its yield or its level is only that of their mixture.
    Mixture(usize),
    /// These replies pay less than their types' yields, and have no ruling yet. They are in order.
    Spoilers(Vec<Reply>),
}

impl Blame {
    pub fn of<S>(optimum: &Optimum, node: &Node<S>, cast: &Cast) -> Result<Self, Halted> {
        let (mut replies, mut spoilers, halt) =
            (Replies::new(cast.view, &optimum.approach), Vec::new(), &|| cast.run.halt());
        for (kind, (member, domain)) in cast.members.iter().zip(&node.domains).enumerate() {
            let (mut is_given, mut is_spoilt, before) = (false, false, spoilers.len());
            for action in replies.of(member.kind, halt)? {
                halt()?;
                if replies.payoff(member.kind, action).times(&member.weight) >= optimum.yields[kind]
                {
                    is_given |= domain.piece(action).is_some();
                } else if cast.is_pessimistic {
                    is_spoilt = true;
                    spoilers.extend((!domain.is_ruled(action)).then_some((kind, action)));
                }
            }
            // The rulings hold at a type's true level if it has one piece, so a spoiler is then new.
            let is_blamed = if is_spoilt {
                !is_given || spoilers.len() == before
            } else {
                !cast.is_pessimistic && !is_given
            };
            if is_blamed && domain.anchor().is_none() {
                return Ok(Self::Mixture(kind));
            }
        }
        Ok(Self::Spoilers(spoilers))
    }
}
