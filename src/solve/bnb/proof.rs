//! Writes the search down as a certificate, one dive at a time.

use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::certificate::format::{self, Header, Lower, Upper, tag};
use crate::game::{Deviation, Exact, Rational, View, number};
use crate::lp::Multipliers;
use crate::solve::region::{Condition, Region};
use crate::solve::run::{Run, lock};
use crate::solve::{Concept, Solution, Termination};

/// Most of a proof is the bits of floats, which more effort would not compress.
const COMPRESSION: i32 = 1;

const IN_MEMORY: &str = "compressing into memory cannot fail";

/// The number of a subtree that is written later.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot(u64);

/// An encoded leaf, kept in case its node is never searched. Empty when no proof is kept.
#[derive(Clone, Default)]
pub(super) struct Leaf(Box<[u8]>);

/// Weights on the rows of a region that close it.
#[derive(Clone, Copy)]
pub(super) enum Evidence<'a> {
    Floats(&'a Multipliers),
    /// Each of these rows with weight 1.
    Cycle(&'a [usize]),
    Exact(&'a [(usize, IBig)]),
}

/// The proof so far, compressed as it grows. The threads share it.
pub(super) struct Archive {
    keeping: AtomicBool,
    slots: AtomicU64,
    /// The stream, and how many more bytes may go into it.
    body: Mutex<Option<(zstd::Encoder<'static, Vec<u8>>, usize)>>,
    limit: usize,
}

impl Archive {
    pub fn new(run: &Run) -> Self {
        let limit = run.monitor.certificate_limit.min(format::MAX_BYTES);
        let wanted = run.options.certificate;
        let body =
            wanted.then(|| (zstd::Encoder::new(Vec::new(), COMPRESSION).expect(IN_MEMORY), limit));
        Self { keeping: wanted.into(), slots: AtomicU64::new(0), body: Mutex::new(body), limit }
    }

    pub fn is_keeping(&self) -> bool {
        self.keeping.load(Relaxed)
    }

    fn new_slot(&self) -> Slot {
        if self.is_keeping() { Slot(self.slots.fetch_add(1, Relaxed)) } else { Slot::default() }
    }

    fn append(&self, kind: u8, numbers: &[u64], tree: &[u8]) {
        if !self.is_keeping() {
            return;
        }
        let mut head = vec![kind];
        numbers.iter().for_each(|&number| put(&mut head, number));
        let mut body = lock(&self.body);
        let Some((stream, room)) = &mut *body else { return };
        if let Some(left) = room.checked_sub(head.len() + tree.len()) {
            *room = left;
            stream.write_all(&head).and_then(|()| stream.write_all(tree)).expect(IN_MEMORY);
        } else {
            *body = None;
            self.keeping.store(false, Relaxed);
        }
    }

    /// Declares, before any anchor, that the anchors are their team's summits.
    pub fn use_summits(&self) {
        self.append(tag::SUMMITS, &[], &[]);
    }

    /// Declares the next anchor. Its tree goes in the slot.
    pub fn open_anchor(&self, profile: usize) -> Slot {
        let slot = self.new_slot();
        self.append(tag::ANCHOR, &[profile as u64, slot.0], &[]);
        slot
    }

    /// The leaf that bounds an anchor by its payoff alone.
    pub fn ceiling(&self) -> Leaf {
        if self.is_keeping() { Leaf(Box::new([tag::CEILING])) } else { Leaf::default() }
    }

    pub fn fill(&self, slot: Slot, leaf: &Leaf) {
        self.append(tag::SUBTREE, &[slot.0], &leaf.0);
    }

    /// Gives the solution its certificate, or the reason why it has none.
    pub fn attach(self, run: &Run, solution: &mut Solution) {
        if !run.options.certificate {
            return;
        }
        self.append(tag::END, &[], &[]);
        let header =
            serde_json::to_string(&header(run, solution)).expect("a header is JSON") + "\n";
        match lock(&self.body).take().filter(|(_, room)| header.len() <= *room) {
            // Frames that follow each other are one stream, so the claim can come first.
            Some((stream, _)) => {
                let mut bytes =
                    zstd::bulk::compress(header.as_bytes(), COMPRESSION).expect(IN_MEMORY);
                bytes.extend(stream.finish().expect(IN_MEMORY));
                solution.certificate = Some(bytes);
            }
            None => {
                let limit = self.limit;
                let message = format!(
                    "the proof passed its limit of {limit} bytes and was dropped; the answer stands"
                );
                solution.warnings.push(crate::solve::Warning::new("certificate_dropped", message));
            }
        }
        solution.stats.solve_seconds = run.elapsed().as_secs_f64();
    }
}

fn header(run: &Run, solution: &Solution) -> Header {
    let exact = |numbers: Vec<Rational>| numbers.into_iter().map(Exact).collect();
    let mut upper = solution
        .upper_bound
        .map(|bound| Upper { value: Exact(number::binary(bound)), strict: false });
    let lower = run.incumbent().map(|incumbent| {
        if solution.termination != Termination::Optimal {
            let play = incumbent.play;
            return Lower {
                value: Exact(play.value),
                strategy: exact(play.strategy),
                direction: None,
            };
        }
        let (value, witness) = (Exact(incumbent.worth.value), incumbent.witness);
        upper = Some(Upper { value: value.clone(), strict: !incumbent.worth.attained });
        Lower { value, strategy: exact(witness.limit), direction: witness.direction.map(exact) }
    });
    Header {
        format: format::NAME.to_owned(),
        version: format::VERSION,
        game: format::fingerprint(run.game),
        pessimistic: run.options.concept == Concept::Pessimistic,
        follower_tolerance: run.options.follower_tolerance.clone(),
        lower,
        upper,
    }
}

/// Appends a number in base 128, lowest digit first.
fn put(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn put_fraction(bytes: &mut Vec<u8>, numerator: &IBig, denominator: &UBig) {
    for digits in [numerator.unsigned_abs().to_le_bytes(), denominator.to_le_bytes()] {
        put(bytes, digits.len() as u64);
        bytes.extend_from_slice(&digits);
    }
}

/// Writes the subtree of one dive, parents before their children.
pub(super) struct Recorder<'a> {
    view: &'a View<'a>,
    archive: &'a Archive,
    keeping: bool,
    bytes: Vec<u8>,
}

impl<'a> Recorder<'a> {
    pub fn new(view: &'a View<'a>, archive: &'a Archive) -> Self {
        Self { view, archive, keeping: false, bytes: Vec::new() }
    }

    /// Starts a subtree, dropping any that was not ended.
    pub fn begin(&mut self) {
        self.keeping = self.archive.is_keeping();
        self.bytes.clear();
    }

    pub fn end(&mut self, slot: Slot) {
        self.archive.append(tag::SUBTREE, &[slot.0], &self.bytes);
    }

    pub fn repeat(&mut self, leaf: &Leaf) {
        self.bytes.extend_from_slice(&leaf.0);
    }

    pub fn ceiling(&mut self) {
        self.bytes.push(tag::CEILING);
    }

    /// Leaves a node to be written later.
    pub fn hole(&mut self) -> Slot {
        let slot = self.archive.new_slot();
        if self.keeping {
            self.bytes.push(tag::HOLE);
            put(&mut self.bytes, slot.0);
        }
        slot
    }

    fn number(&self, Deviation { follower, action }: Deviation) -> u64 {
        (action * self.view.leader() + follower) as u64
    }

    pub fn branch(&mut self, profile: usize, deviations: &[Deviation], by_best: bool) {
        if self.keeping {
            self.bytes.push(if by_best { tag::BRANCH_BY_BEST } else { tag::BRANCH });
            put(&mut self.bytes, profile as u64);
            put(&mut self.bytes, deviations.len() as u64);
            for &deviation in deviations {
                let number = self.number(deviation);
                put(&mut self.bytes, number);
            }
        }
    }

    #[inline]
    pub fn leaf(&mut self, region: &Region, evidence: Evidence) {
        if !self.keeping {
            return;
        }
        let double = |bytes: &mut Vec<u8>, weight: f64| bytes.extend(weight.to_le_bytes());
        match evidence {
            Evidence::Floats(multipliers) => {
                let rows = multipliers
                    .iter()
                    .map(|&entry| (region.condition(entry.0), region.weight(entry)));
                self.weighted(tag::FLOATS, rows, double);
            }
            Evidence::Cycle(rows) => {
                self.weighted(
                    tag::FLOATS,
                    rows.iter().map(|&row| (region.condition(row), 1.0)),
                    double,
                );
            }
            Evidence::Exact(multipliers) => {
                let rows = multipliers.iter().map(|(row, weight)| (region.condition(*row), weight));
                self.weighted(tag::FRACTIONS, rows, |bytes, weight| {
                    put_fraction(bytes, weight, &UBig::ONE)
                });
            }
        }
    }

    /// A leaf of conditions, each with its depth and its weight.
    pub fn fractions(&mut self, rows: &[(Condition, usize, &Rational)]) {
        let rows = rows.iter().map(|&(condition, depth, weight)| ((condition, depth), weight));
        self.weighted(tag::FRACTIONS, rows, |bytes, weight| {
            put_fraction(bytes, weight.numerator(), weight.denominator());
        });
    }

    /// Encodes a leaf without adding it to the subtree.
    pub fn set_aside(&mut self, region: &Region, evidence: Evidence) -> Leaf {
        let start = self.bytes.len();
        self.leaf(region, evidence);
        Leaf(self.bytes.drain(start..).collect())
    }

    fn weighted<W>(
        &mut self,
        kind: u8,
        rows: impl Iterator<Item = ((Condition, usize), W)>,
        put_weight: impl Fn(&mut Vec<u8>, W),
    ) {
        self.bytes.push(kind);
        for ((condition, depth), weight) in rows {
            let code = match condition {
                Condition::Pays(_) => format::PAYS,
                Condition::Gains(..) => format::GAINS,
                Condition::Stays(_, deviation) => {
                    format::STAYS + format::STEP * self.number(deviation)
                }
                Condition::Tops(_, rival) => format::TOPS + format::STEP * rival as u64,
                // The checker keeps to the caps by itself, so they need no weight.
                Condition::Side(side) => match self.view.polytope.constraint_end(side) {
                    Some(end) => format::CONSTRAINT + format::STEP * end as u64,
                    None => continue,
                },
            };
            put(&mut self.bytes, code);
            put(&mut self.bytes, depth as u64);
            put_weight(&mut self.bytes, weight);
        }
        put(&mut self.bytes, format::NO_MORE_ROWS);
    }
}
