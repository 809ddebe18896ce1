//! The types that a proof is about, and what a case says of each.

use std::cell::OnceCell;
use std::io::Read;
use std::rc::Rc;

use dashu_int::UBig;

use super::vertex::{Vertex, Whole};
use crate::certificate::invalid;
use crate::certificate::model::{Affine, Model, Side};
use crate::certificate::reader::Reader;
use crate::error::InputError;
use crate::game::Game;
use crate::number::Rational;

/// The payoffs of one action of a type.
pub(super) struct Reply<T = Affine> {
    /// At the low ends; and at the high ends, plus the tolerance.
    pub own: T,
    pub reach: T,
    /// The type's level, if this is its anchor.
    pub level: T,
    /// The leader's payoff, with the weight.
    pub payoff: T,
}

struct Seat {
    kind: usize,
    replies: Vec<OnceCell<Reply>>,
    in_wholes: OnceCell<(Vec<Reply<Whole>>, UBig)>,
    least_yield: OnceCell<Rational>,
}

/// The types that count, each with the weight of its twins. They are known by their seats.
pub(super) struct Cast<'a> {
    pub model: &'a Model<'a>,
    weights: Vec<Rational>,
    seats: Vec<Seat>,
}

impl<'a> Cast<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, weights: model.weights().into_iter().cloned().collect(), seats: Vec::new() }
    }

    /// Types with the same payoffs yield the same, so one can carry the weight of both.
    pub fn merge(&mut self, first: usize, twin: usize) -> Result<(), InputError> {
        let model = self.model;
        let agree = |action| {
            [Side::Low, Side::High, Side::Leader]
                .into_iter()
                .all(|side| model.reply(first, action, side) == model.reply(twin, action, side))
        };
        if model.actions[first] != model.actions[twin] || !(0..model.actions[first]).all(agree) {
            return Err(invalid(format!("types {first} and {twin} are not twins")));
        }
        let weight = std::mem::take(&mut self.weights[twin]);
        self.weights[first] += weight;
        Ok(())
    }

    /// Seats the first type, and every other that has weight.
    pub fn seat(&mut self) {
        let seat = |kind: usize| {
            let replies = (0..self.model.actions[kind]).map(|_| OnceCell::new()).collect();
            Seat { kind, replies, in_wholes: OnceCell::new(), least_yield: OnceCell::new() }
        };
        self.seats = (0..self.weights.len())
            .filter(|&kind| kind == 0 || !self.weights[kind].is_zero())
            .map(seat)
            .collect();
    }

    /// Whether every other type has no weight.
    pub fn is_alone(&self, seat: usize) -> bool {
        self.weights
            .iter()
            .enumerate()
            .all(|(kind, weight)| kind == self.seats[seat].kind || weight.is_zero())
    }

    pub fn len(&self) -> usize {
        self.seats.len()
    }

    pub fn actions(&self, seat: usize) -> usize {
        self.seats[seat].replies.len()
    }

    /// Reads the number of a type, and returns its seat.
    pub fn read_kind(&self, reader: &mut Reader<impl Read>) -> Result<usize, InputError> {
        let kind = reader.index(self.weights.len(), "a type")?;
        self.seats
            .binary_search_by_key(&kind, |seat| seat.kind)
            .map_err(|_| invalid(format!("type {kind} has no weight")))
    }

    pub fn read_action(
        &self,
        reader: &mut Reader<impl Read>,
        seat: usize,
    ) -> Result<usize, InputError> {
        reader.index(self.actions(seat), "an action")
    }

    pub fn reply(&self, seat: usize, action: usize) -> &Reply {
        let (model, Seat { kind, replies, .. }) = (self.model, &self.seats[seat]);
        replies[action].get_or_init(|| {
            let [own, mut reach] =
                [Side::Low, Side::High].map(|side| model.reply(*kind, action, side));
            reach.constant += &model.tolerance;
            let mut payoff = Affine::default();
            payoff.add(&self.weights[*kind], &model.reply(*kind, action, Side::Leader));
            Reply {
                level: if model.pessimistic { own.clone() } else { reach.clone() },
                own,
                reach,
                payoff,
            }
        })
    }

    /// A type's replies times one number that makes them all whole, and that number.
    pub fn in_wholes(&self, seat: usize) -> &(Vec<Reply<Whole>>, UBig) {
        self.seats[seat].in_wholes.get_or_init(|| {
            let replies = (0..self.actions(seat)).map(|action| self.reply(seat, action));
            let all = replies.flat_map(|own| [&own.own, &own.reach, &own.level, &own.payoff]);
            let (wholes, unit) = Whole::all(self.model, all);
            let mut wholes = wholes.into_iter();
            let mut next = || wholes.next();
            let reply =
                || Some(Reply { own: next()?, reach: next()?, level: next()?, payoff: next()? });
            (std::iter::from_fn(reply).collect(), unit)
        })
    }

    pub fn least_yield(&self, seat: usize) -> &Rational {
        self.seats[seat].least_yield.get_or_init(|| {
            let least = |action| {
                let mut loss = Affine::default();
                loss.add(&Rational::NEG_ONE, &self.reply(seat, action).payoff);
                -self.model.maximum(loss)
            };
            (0..self.actions(seat)).map(least).min().unwrap_or_default()
        })
    }
}

/// An action that may be the anchor. In the space of levels, while its target's coverage is in a range.
#[derive(Clone, PartialEq)]
pub(super) struct Piece {
    pub action: usize,
    pub range: [Rational; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    /// Under pessimism, the action pays its type less than its level.
    pub is_dead: bool,
    /// It is not a reply, or it is one.
    pub is_out: bool,
    pub is_kept: bool,
    /// It pays the leader at least the type's yield.
    pub is_safe: bool,
}

#[derive(Clone)]
pub(super) struct Domain {
    pub pieces: Vec<Piece>,
    pub marks: Vec<Marks>,
    /// The least and the most that the type may yield, if a branching has said.
    pub yields: [Option<Rational>; 2],
}

/// Some piece of each type is an anchor, and each piece that is an anchor is within its range.
#[derive(Clone)]
pub(super) struct Case {
    pub domains: Vec<Rc<Domain>>,
    /// In the space of cells, the vertices of a simplex that holds the strategy.
    pub cell: Option<Vec<Rc<Vertex>>>,
}

impl Case {
    pub fn whole(cast: &Cast, has_levels: bool) -> Self {
        let targets = if let Game::Security(game) = cast.model.game { game.targets() } else { &[] };
        let piece = |action: usize| {
            let range = targets
                .get(action)
                .map(|target| [target.min_coverage.clone(), target.max_coverage.clone()]);
            Piece { action, range: range.unwrap_or_default() }
        };
        let domain = |seat| {
            let actions = cast.actions(seat);
            Rc::new(Domain {
                pieces: (0..actions).map(piece).collect(),
                marks: vec![Marks::default(); actions],
                yields: Default::default(),
            })
        };
        let cell = (!has_levels)
            .then(|| (0..cast.model.corners()).map(Vertex::corner).map(Rc::new).collect());
        Self { domains: (0..cast.len()).map(domain).collect(), cell }
    }

    pub fn is_void(&self) -> bool {
        self.domains.iter().any(|domain| domain.pieces.is_empty())
    }

    pub fn domain(&mut self, seat: usize) -> &mut Domain {
        Rc::make_mut(&mut self.domains[seat])
    }

    /// Replaces each of a type's pieces by what `change` leaves of it. One that goes is no anchor,
    /// and so under pessimism is not a best action.
    pub fn narrow(&mut self, seat: usize, change: impl FnMut(&Piece) -> Option<Piece>) {
        let old = &self.domains[seat];
        let left: Vec<Option<Piece>> = old.pieces.iter().map(change).collect();
        if left.iter().map(Option::as_ref).eq(old.pieces.iter().map(Some)) {
            return;
        }
        let mut marks = old.marks.clone();
        for (piece, _) in old.pieces.iter().zip(&left).filter(|(_, left)| left.is_none()) {
            marks[piece.action].is_dead = true;
        }
        self.domains[seat] = Rc::new(Domain {
            pieces: left.into_iter().flatten().collect(),
            marks,
            yields: old.yields.clone(),
        });
    }

    /// Says that an action is no anchor, if it is a piece.
    pub fn drop_piece(&mut self, seat: usize, action: usize) {
        let domain = self.domain(seat);
        if let Ok(at) = domain.pieces.binary_search_by_key(&action, |piece| piece.action) {
            domain.pieces.remove(at);
            domain.marks[action].is_dead = true;
        }
    }

    /// Says that an action is not a reply.
    pub fn put_out(&mut self, seat: usize, action: usize) {
        self.drop_piece(seat, action);
        let marks = &mut self.domain(seat).marks[action];
        (marks.is_out, marks.is_dead) = (true, true);
    }
}
