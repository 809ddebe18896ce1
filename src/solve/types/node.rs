//! What is still possible for each type in one part of the search.

use std::sync::Arc;

use super::cast::Cast;
use super::rows::{Row, Rule};

/// An action that may be a type's anchor. In a security game, only while its target's coverage is
/// from `low` to `high`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Piece {
    pub action: usize,
    pub low: f64,
    pub high: f64,
}

/// What a node says of an action that would spoil its optimum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ruling {
    /// It is not a reply.
    Out,
    /// It is a reply, so the leader gets no more from the type than it pays.
    Kept,
    /// It pays as much, whether or not it is a reply.
    Safe,
    /// It pays the type less than its level. For climbs only.
    Below,
}

/// A mark on an action that was a piece until the node ruled that out.
const DEAD: u8 = 1;

/// A mark on an action that has a ruling.
const RULED: u8 = 2;

/// A mark on an action that another beats wherever the node reaches, so that it needs no row.
const BEATEN: u8 = 4;

/// One type's part of a node.
#[derive(Clone)]
pub(super) struct Domain {
    /// In the order of their actions. The anchor is one of them.
    pub pieces: Vec<Piece>,
    pub rulings: Vec<(usize, Ruling)>,
    marks: Vec<u8>,
    beaten: usize,
}

impl Domain {
    pub fn piece(&self, action: usize) -> Option<&Piece> {
        let found = self.pieces.binary_search_by_key(&action, |piece| piece.action);
        found.ok().map(|at| &self.pieces[at])
    }

    /// The anchor, if only one is left.
    pub fn anchor(&self) -> Option<usize> {
        if let [only] = self.pieces[..] { Some(only.action) } else { None }
    }

    pub fn is_ruled(&self, action: usize) -> bool {
        self.marks[action] & RULED != 0
    }

    pub fn is_beaten(&self, action: usize) -> bool {
        self.marks[action] & BEATEN != 0
    }

    /// Whether some action is neither a piece nor beaten, and so has to be kept below the level.
    pub fn has_rivals(&self) -> bool {
        self.pieces.len() + self.beaten < self.marks.len()
    }

    /// The rows that the rulings on this, the domain of `kind`, put in force.
    pub fn ruled_rows(&self, kind: usize) -> impl Iterator<Item = Row> {
        self.rulings.iter().flat_map(move |&(action, ruling)| {
            let rules: &[Rule] = match ruling {
                Ruling::Out => &[Rule::Out],
                Ruling::Kept => &[Rule::In, Rule::Safe],
                Ruling::Safe => &[Rule::Safe],
                Ruling::Below => &[Rule::Level],
            };
            rules.iter().map(move |&rule| Row::new(rule, kind, action))
        })
    }
}

/// A domain for each type, and the part of the relaxation's own space. Nodes share the domains that
/// they agree on.
#[derive(Clone)]
pub(super) struct Node<S> {
    pub domains: Vec<Arc<Domain>>,
    pub shape: S,
    /// Whether a dead action is known to pay its type strictly less than its level. It is under
    /// pessimism, where any best action may serve as the anchor: what rules out an anchor then
    /// shows that the action is not a best one.
    pub is_strict: bool,
}

impl<S> Node<S> {
    /// The node in which anything is possible.
    pub fn whole(cast: &Cast, shape: S) -> Self {
        let budget = cast.view.polytope.budget();
        let piece = |action: usize| {
            let range =
                budget.and_then(|b| b.float_floors.get(action).zip(b.float_caps.get(action)));
            let (&low, &high) = range.unwrap_or((&0.0, &0.0));
            Piece { action, low, high }
        };
        let domain = |actions: usize| {
            let pieces = (0..actions).map(piece).collect();
            Arc::new(Domain { pieces, rulings: Vec::new(), marks: vec![0; actions], beaten: 0 })
        };
        let mut domains: Vec<Arc<Domain>> = Vec::new();
        for member in &cast.members {
            let same = domains.last().filter(|last| last.marks.len() == member.actions).cloned();
            domains.push(same.unwrap_or_else(|| domain(member.actions)));
        }
        Self { domains, shape, is_strict: cast.is_pessimistic }
    }

    /// Whether some type is left without an anchor.
    pub fn is_void(&self) -> bool {
        self.domains.iter().any(|domain| domain.pieces.is_empty())
    }

    /// Whether an action pays its type strictly less than its level.
    pub fn is_dead(&self, kind: usize, action: usize) -> bool {
        self.is_strict && self.domains[kind].marks[action] & DEAD != 0
    }

    /// Whether a row in force must be above 0.
    pub fn is_strict(&self, row: Row) -> bool {
        match row.rule {
            Rule::Out | Rule::Below => true,
            Rule::Level => self.is_dead(row.kind(), row.action()),
            _ => false,
        }
    }

    /// Replaces each of a type's pieces by what `change` leaves of it. Returns whether any changed.
    pub fn narrow(&mut self, kind: usize, mut change: impl FnMut(Piece) -> Option<Piece>) -> bool {
        let pieces = &self.domains[kind].pieces;
        let Some(first) = pieces.iter().position(|&piece| change(piece) != Some(piece)) else {
            return false;
        };
        let Domain { pieces, marks, .. } = Arc::make_mut(&mut self.domains[kind]);
        let mut kept = first;
        for at in first..pieces.len() {
            match change(pieces[at]) {
                Some(left) => (pieces[kept], kept) = (left, kept + 1),
                None => marks[pieces[at].action] |= DEAD,
            }
        }
        pieces.truncate(kept);
        true
    }

    /// Puts a type's anchor among some actions, which are in order. The others are not dead, since
    /// they may tie with it.
    pub fn confine(&mut self, kind: usize, actions: &[usize]) {
        let Domain { pieces, rulings, marks, beaten } = &*self.domains[kind];
        let pieces = pieces
            .iter()
            .filter(|piece| actions.binary_search(&piece.action).is_ok())
            .copied()
            .collect();
        self.domains[kind] = Arc::new(Domain {
            pieces,
            rulings: rulings.clone(),
            marks: marks.clone(),
            beaten: *beaten,
        });
    }

    /// Takes out a piece that another action beats throughout the node.
    pub fn beat(&mut self, kind: usize, action: usize) {
        self.narrow(kind, |piece| (piece.action != action).then_some(piece));
        let domain = Arc::make_mut(&mut self.domains[kind]);
        domain.marks[action] |= BEATEN;
        domain.beaten += 1;
    }

    pub fn rule(&mut self, kind: usize, action: usize, ruling: Ruling) {
        let domain = Arc::make_mut(&mut self.domains[kind]);
        domain.rulings.push((action, ruling));
        domain.marks[action] |= RULED;
        if matches!(ruling, Ruling::Out | Ruling::Below) {
            domain.marks[action] |= DEAD;
            domain.pieces.retain(|piece| piece.action != action);
        }
    }

    /// How much is left: the pieces, each counted by its width and a little more.
    pub fn measure(&self) -> f64 {
        let pieces = self.domains.iter().flat_map(|domain| &domain.pieces);
        pieces.map(|piece| piece.high - piece.low + 0.01).sum()
    }

    /// About the memory that this takes, with a part of each domain that it shares.
    pub fn bytes(&self) -> usize {
        let bytes = |domain: &Arc<Domain>| {
            let lists = size_of::<Piece>() * domain.pieces.capacity()
                + size_of_val(&domain.rulings[..])
                + domain.marks.len();
            // The explorer holds a copy while this is counted.
            8 + (160 + lists) / (Arc::strong_count(domain) - 1).max(1)
        };
        200 + self.domains.iter().map(bytes).sum::<usize>()
    }
}
