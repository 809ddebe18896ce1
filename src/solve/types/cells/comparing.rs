//! Comparisons of a type's actions that hold throughout a cell.

use std::cell::LazyCell;
use std::rc::Rc;

use super::Node;
use super::cell::{Layout, Vertex};
use crate::view::Side;

/// The most pieces that each piece is compared with.
const MAX_RIVALS: usize = 32;

/// Each type and piece whose level is below another action's payoff at every vertex, with that
/// action.
pub(super) fn beaten(layout: &Layout, node: &Node, vertices: &[Rc<Vertex>]) -> Vec<[usize; 3]> {
    let lists = |side| vertices.iter().map(|vertex| vertex.payoffs(side)).collect::<Vec<_>>();
    let (mut beaten, owns, levels) =
        (Vec::new(), lists(Side::Own), lists(layout.cast.level_side()));
    for (kind, domain) in
        node.domains.iter().enumerate().filter(|(_, domain)| domain.pieces.len() > 1)
    {
        let (start, noise) = (layout.starts[kind], layout.noise(kind));
        let actions = || domain.pieces.iter().map(|piece| piece.action);
        for action in actions() {
            let beats = |&rival: &usize| {
                owns.iter()
                    .zip(&levels)
                    .all(|(own, level)| own[start + rival] > level[start + action] + noise)
            };
            beaten
                .extend(actions().take(MAX_RIVALS).find(beats).map(|rival| [kind, action, rival]));
        }
    }
    beaten
}

/// Each type and action that reaches the level of every piece at every vertex, and so is a reply.
/// Only a pessimist minds those, and only those that have no ruling and are not the anchor.
pub(super) fn sure_replies(
    layout: &Layout,
    node: &Node,
    vertices: &[Rc<Vertex>],
) -> Vec<[usize; 2]> {
    let (cast, mut sure) = (layout.cast, Vec::new());
    let valuers = LazyCell::new(|| {
        node.shape
            .places
            .iter()
            .map(|place| cast.view.valuer_at(&place.exact()))
            .collect::<Vec<_>>()
    });
    // Floats cannot see a tie, and exact arithmetic is worth its cost only once.
    let sees_ties = node.shape.is_whole();
    if !(cast.is_wary() || cast.is_pessimistic && sees_ties) {
        return sure;
    }
    for (kind, (domain, member)) in node.domains.iter().zip(&cast.members).enumerate() {
        let (start, noise) = (layout.starts[kind], layout.noise(kind));
        let reaches = |action: usize, is_exact: bool| {
            let mut rivals =
                domain.pieces.iter().map(|piece| piece.action).filter(|&rival| rival != action);
            rivals.all(|rival| {
                vertices.iter().enumerate().all(|(at, vertex)| {
                    let lead = vertex.payoffs(Side::High)[start + action]
                        - vertex.payoffs(Side::Own)[start + rival];
                    let exact = |side, action| valuers[at](member.kind, side, action);
                    lead > noise
                        || sees_ties
                            && lead >= -noise
                            && (!is_exact
                                || exact(Side::High, action) + &cast.view.tolerance
                                    >= exact(Side::Own, rival))
                })
            })
        };
        let open = (0..member.actions)
            .filter(|&action| !domain.is_ruled(action) && domain.anchor() != Some(action));
        let few = open.filter(|_| domain.pieces.len() <= MAX_RIVALS);
        sure.extend(
            few.filter(|&action| reaches(action, false) && reaches(action, true))
                .map(|action| [kind, action]),
        );
    }
    sure
}
