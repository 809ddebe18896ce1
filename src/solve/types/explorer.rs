//! Bounds and splits the nodes of a game of types.

use super::Run;
use super::cast::Cast;
use super::climb::Climb;
use super::node::{Node, Ruling};
use super::relaxation::{INSIDE, Relaxation, Split, Status};
use super::rows::{self, Rule};
use super::shortfall::{Answer, Blame, Reply};
use super::survey::Survey;
use crate::certificate::format::tag;
use crate::halt::Halted;
use crate::solve::run::Worth;
use crate::solve::search::{Explorer, Finding, Pen, Recorder, Standing, THIN, hair};
use crate::view::View;

/// A node is solved again if its weights leave less than this share of it.
const NARROWED: f64 = 0.5;

/// Where splits are plain, the replies are looked at only at every so many depths.
const LOOK_EVERY: usize = 8;

/// With this many types, LPs take long enough for each bound on the root to be worth reporting at
/// once: one without an LP, and then the LP's.
const SLOW_TYPES: usize = 32;

/// So many splits in floats cost less than one exact solve.
const FEW_TIES: usize = 16;

/// A node whose children are being searched.
struct Fork<R: Relaxation> {
    node: Node<R::Shape>,
    warm: R::Warm,
    split: Split<R::Halving>,
}

pub(super) struct Replying<'a, R: Relaxation> {
    run: &'a Run<'a>,
    cast: &'a Cast<'a>,
    climb: Climb<'a, R>,
    /// The most that a point promised from which this thread has climbed.
    climbed_from: f64,
    survey: Survey<'a>,
    forks: Vec<Fork<R>>,
    /// The current node, its LP, and how it is to be split.
    node: Node<R::Shape>,
    relaxation: R,
    status: Status,
    bound: f64,
    split: Option<Split<R::Halving>>,
}

impl<'a, R: Relaxation> Replying<'a, R> {
    pub fn new(cast: &'a Cast<'a>, relaxation: impl Fn() -> R) -> Self {
        let climb = Climb::new(cast, relaxation());
        Self {
            run: cast.run,
            cast,
            node: climb.whole().clone(),
            climb,
            climbed_from: f64::NEG_INFINITY,
            survey: Survey::new(cast),
            forks: Vec::new(),
            relaxation: relaxation(),
            status: Status::Unfinished,
            bound: f64::INFINITY,
            split: None,
        }
    }

    /// Solves in floats until the value is optimal or below `cutoff`, and returns the bound.
    fn solve(&mut self, cutoff: f64) -> Result<f64, Halted> {
        self.status = self.relaxation.solve(&self.node, INSIDE, cutoff, &|| self.run.halt())?;
        self.bound = self.relaxation.bound(&self.node);
        Ok(self.bound)
    }

    fn close(&self, proof: &mut Recorder) -> Finding {
        proof.record(|pen| self.justify(pen));
        Finding::Closed
    }

    fn choose(&mut self, split: Split<R::Halving>) -> Finding {
        self.split = Some(split);
        Finding::Splits
    }

    /// Whether floats put the optimum more than `gap` above the incumbent.
    fn is_above(&self, gap: f64) -> bool {
        self.relaxation.estimate().value
            > self.run.floor() + 2.0 * self.run.view.leader_noise() + gap
    }

    /// Exact arithmetic is slow, and a better node may yet spare this one the need for it.
    fn doubt(&self, standing: Standing) -> Finding {
        let rival = if standing.depth > 0 { f64::INFINITY } else { standing.rival };
        let can_wait =
            self.bound + 2.0 * self.run.view.leader_noise() < standing.inherited.min(rival);
        if can_wait { Finding::Waits } else { Finding::Doubtful }
    }

    /// A piece that spoils the optimum is best split on as an anchor, which also fixes its type.
    fn split_on(&self, (kind, action): Reply) -> Split<R::Halving> {
        if !self.cast.view.has_doubt && self.node.domains[kind].piece(action).is_some() {
            Split::Anchor(kind, vec![action])
        } else {
            Split::Spoiler(kind, action)
        }
    }

    /// Offers the optimum with all the spoilers out, which spares a split on each if they can be.
    /// Returns one whose being out has a price.
    fn put_out(&mut self, spoilers: &[Reply]) -> Result<Option<Reply>, Halted> {
        let mut node = self.node.clone();
        spoilers.iter().for_each(|&(kind, action)| node.rule(kind, action, Ruling::Out));
        if spoilers.len() == 1 || node.is_void() {
            return Ok(None);
        }
        let sums = self.climb.offer_optimum(&node)?;
        let priced = sums
            .iter()
            .flat_map(|(rows, _)| rows)
            .filter(|(row, _)| matches!(row.rule, Rule::Out | Rule::Level));
        let mut priced = priced.map(|(row, _)| (row.kind(), row.action()));
        Ok(priced.find(|reply| spoilers.binary_search(reply).is_ok()))
    }
}

impl<R: Relaxation> Explorer for Replying<'_, R> {
    type Node = Node<R::Shape>;

    fn depth_within(&self, bytes: usize) -> usize {
        let actions: usize = self.cast.members.iter().map(|member| member.actions).sum();
        bytes / 2 / (self.relaxation.warm_bytes() + 32 * actions)
    }

    fn start(&mut self, node: &Self::Node) {
        self.node.clone_from(node);
        self.forks.clear();
        self.relaxation.start(node);
    }

    fn relax(&mut self, standing: Standing, proof: &mut Recorder) -> Result<Finding, Halted> {
        let (run, view) = (self.run, self.run.view);
        let is_slow = self.cast.len() >= SLOW_TYPES && standing.depth == 0;
        if is_slow && standing.inherited == view.top() {
            self.relaxation.tighten(&mut self.node, proof);
            if !self.node.is_void() && self.solve(f64::INFINITY)? < view.top() {
                return Ok(Finding::Waits);
            }
        }
        loop {
            self.relaxation.tighten(&mut self.node, proof);
            if self.node.is_void() {
                proof.record(|pen| rows::write_floats(pen, self.cast, tag::FLOATS, Vec::new()));
                return Ok(Finding::Closed);
            }
            let floor = run.floor();
            let hopeless = floor - view.leader_noise() - THIN * view.leader_spread();
            // If the weights belie the verdict, rounding may have built up in the warm basis.
            if self.solve(hopeless)? > floor + hair(view)
                && self.status == Status::Hopeless
                && self.relaxation.forget_basis()
            {
                self.solve(hopeless)?;
            }
            if self.bound < floor || self.bound == f64::NEG_INFINITY {
                return Ok(self.close(proof));
            }
            let before = self.node.measure();
            if !self.relaxation.narrow(&mut self.node, floor) {
                break;
            }
            proof.record(|pen| {
                rows::write_floats(pen, self.cast, tag::NARROW, self.relaxation.weights())
            });
            if self.node.measure() > NARROWED * before && !self.node.is_void() {
                break;
            }
        }
        Ok(match self.status {
            Status::Hopeless => self.doubt(standing),
            _ if is_slow
                && standing.rival == f64::NEG_INFINITY
                && self.bound < standing.inherited - 0.05 * view.leader_spread() =>
            {
                Finding::Waits
            }
            _ if self.is_above(0.0) => Finding::Promising,
            _ => self.doubt(standing),
        })
    }

    fn scout(&mut self, standing: Standing, proof: &mut Recorder) -> Result<Finding, Halted> {
        let (run, view) = (self.run, self.run.view);
        // Where the split is plain, a look at the replies now and then finds enough incumbents.
        if !standing.depth.is_multiple_of(LOOK_EVERY)
            && let Some(split) = self.relaxation.plain_split(&self.node)
        {
            return Ok(self.choose(split));
        }
        let Answer { hope, gaps, firm_spoiler, spoiler, spoilers } =
            Answer::to(self.relaxation.estimate(), &self.node, &mut self.survey);
        let is_tight = self.status == Status::Optimal
            && gaps.iter().map(|gap| gap.excess).sum::<f64>() < hair(view) / 10.0;
        let least = if is_tight { run.floor() } else { run.floor().max(self.climbed_from) };
        if hope > least + hair(view) || standing.depth == 0 && self.is_above(hair(view)) {
            self.climbed_from = self.climbed_from.max(hope);
            self.climb.improve(&self.relaxation.estimate().point)?;
            if self.bound < run.floor() {
                return Ok(self.close(proof));
            }
        }
        if let Some(split) = self.relaxation.split(&self.node, &gaps, is_tight) {
            return Ok(self.choose(split));
        }
        // Ties that the climb could break are left to exact arithmetic, unless they are few.
        let minds_ties = spoilers <= FEW_TIES || self.is_above(hair(view));
        Ok(match firm_spoiler.or(spoiler.filter(|_| minds_ties)) {
            Some(spoiler) if self.status == Status::Optimal => self.choose(self.split_on(spoiler)),
            _ if self.is_above(hair(view)) => Finding::Doubtful,
            _ => self.doubt(standing),
        })
    }

    /// Each split leaves fewer pieces or adds a ruling, so the search ends.
    fn settle(&mut self, proof: &mut Recorder) -> Result<Finding, Halted> {
        let (run, settled) = (self.run, self.climb.settle(&self.node)?);
        if let Some(optimum) = &settled.optimum {
            let is_wanted = || run.wants(&Worth::of(&optimum.value));
            run.offer(&optimum.approach)?;
            if is_wanted() {
                let split = match Blame::of(optimum, &self.node, self.cast)? {
                    Blame::Mixture(kind) => {
                        Split::Anchor(kind, self.climb.relaxation.favourites(&self.node, kind))
                    }
                    Blame::Spoilers(spoilers) => {
                        let first =
                            *spoilers.first().expect("an optimum that earns its value is adopted");
                        let priced = self.put_out(&spoilers)?;
                        self.split_on(priced.unwrap_or(first))
                    }
                };
                if is_wanted() {
                    return Ok(self.choose(split));
                }
            }
        }
        proof.record(|pen| rows::write_fractions(pen, self.cast, &settled.sums));
        Ok(Finding::Closed)
    }

    fn split(&mut self, proof: &mut Recorder) -> usize {
        let split = self.split.take().expect("a split was chosen");
        proof.record(|pen| match &split {
            Split::Anchor(kind, actions) => {
                pen.tag(tag::BY_ANCHOR);
                let numbers = [self.cast.members[*kind].kind, actions.len()];
                numbers.iter().chain(actions).for_each(|&number| pen.number(number));
            }
            Split::Spoiler(kind, action) => {
                pen.tag(tag::BY_SPOILER);
                [self.cast.members[*kind].kind, *action]
                    .into_iter()
                    .for_each(|number| pen.number(number));
            }
            Split::Halving(halving) => self.relaxation.write_halving(halving, pen),
        });
        self.forks.push(Fork {
            node: self.node.clone(),
            warm: self.relaxation.warm().clone(),
            split,
        });
        2
    }

    fn enter(&mut self, child: usize) {
        let Fork { node, warm, split } = self.forks.last_mut().expect("a node was split");
        // The first child goes on from the node itself, and the second is the last to need it.
        if child > 0 {
            std::mem::swap(&mut self.node, node);
            std::mem::swap(self.relaxation.warm(), warm);
        }
        match (&*split, child) {
            (Split::Anchor(kind, actions), 0) => self.node.confine(*kind, actions),
            (Split::Anchor(kind, actions), _) => {
                self.node.narrow(*kind, |piece| {
                    actions.binary_search(&piece.action).is_err().then_some(piece)
                });
            }
            (&Split::Spoiler(kind, action), 0) => self.node.rule(kind, action, Ruling::Out),
            (&Split::Spoiler(kind, action), _) => self.node.rule(kind, action, Ruling::Kept),
            (Split::Halving(_), _) => {}
        }
        self.relaxation.enter(&mut self.node, split, child);
    }

    fn leave(&mut self, _: usize, _: bool) {}

    fn join(&mut self) {
        self.forks.pop();
    }

    fn bound(&self) -> f64 {
        self.bound
    }

    fn justify(&self, pen: &mut Pen) {
        rows::write_floats(pen, self.cast, tag::FLOATS, self.relaxation.weights());
    }

    fn snapshot(&self) -> (Self::Node, usize) {
        let node = self.node.clone();
        let bytes = node.bytes();
        (node, bytes)
    }
}
