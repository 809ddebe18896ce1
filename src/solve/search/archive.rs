//! The certificate of a search, compressed as it grows.

use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};

use super::Pen;
use crate::certificate::format::{self, Header, Lower, Upper, put_number, tag};
use crate::number::{self, Exact, Rational};
use crate::solve::run::{Run, Witness, Worth, lock};
use crate::solve::{Concept, Solution, Termination};
use crate::view::{Approach, View};

/// Most of a proof is the bits of floats, which more effort would not compress.
const COMPRESSION: i32 = 1;

const IN_MEMORY: &str = "compressing into memory cannot fail";

/// The number of a subtree that is written later.
#[derive(Clone, Copy, Default)]
pub(in crate::solve) struct Slot(pub(super) u64);

/// An encoded leaf, kept in case its node is never searched. Empty when no proof is kept.
#[derive(Clone, Default)]
pub(in crate::solve) struct Leaf(pub(super) Box<[u8]>);

/// The proof so far, compressed as it grows. The threads share it.
pub(in crate::solve) struct Archive {
    keeping: AtomicBool,
    slots: AtomicU64,
    /// The stream, and how many more bytes may go into it.
    body: Mutex<Option<(zstd::Encoder<'static, Vec<u8>>, usize)>>,
    limit: usize,
    version: AtomicU32,
}

impl Archive {
    pub fn new(run: &Run<impl View>, version: u32) -> Self {
        let limit = run.monitor.certificate_limit.min(format::MAX_BYTES);
        let wanted = run.options.certificate;
        let body =
            wanted.then(|| (zstd::Encoder::new(Vec::new(), COMPRESSION).expect(IN_MEMORY), limit));
        Self {
            keeping: wanted.into(),
            slots: AtomicU64::new(0),
            body: Mutex::new(body),
            limit,
            version: version.into(),
        }
    }

    pub fn is_keeping(&self) -> bool {
        self.keeping.load(Relaxed)
    }

    pub(super) fn new_slot(&self) -> Slot {
        if self.is_keeping() { Slot(self.slots.fetch_add(1, Relaxed)) } else { Slot::default() }
    }

    /// Adds a record.
    pub fn append(&self, kind: u8, numbers: &[u64], tree: &[u8]) {
        if !self.is_keeping() {
            return;
        }
        let mut head = vec![kind];
        numbers.iter().for_each(|&number| put_number(&mut head, number));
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

    /// Adds a record that version 1 lacks. A proof without any stays as older checkers know it.
    pub fn add_shortcut(&self, kind: u8, write: impl FnOnce(&mut Pen)) {
        if self.is_keeping() {
            let mut bytes = Vec::new();
            write(&mut Pen::new(&mut bytes));
            self.append(kind, &[], &bytes);
            self.version.store(format::SHORTCUTS, Relaxed);
        }
    }

    /// Declares the next root by its number. Its tree goes in the slot.
    pub fn open_root(&self, number: usize) -> Slot {
        let slot = self.new_slot();
        self.append(tag::ANCHOR, &[number as u64, slot.0], &[]);
        slot
    }

    pub fn has_root(&self) -> bool {
        self.slots.load(Relaxed) > 0
    }

    /// The leaf that bounds a root by its payoff alone.
    pub fn ceiling(&self) -> Leaf {
        if self.is_keeping() { Leaf(Box::new([tag::CEILING])) } else { Leaf::default() }
    }

    pub fn fill(&self, slot: Slot, leaf: &Leaf) {
        self.append(tag::SUBTREE, &[slot.0], &leaf.0);
    }

    /// Gives the solution its certificate, or the reason why it has none.
    pub fn attach(self, run: &Run<impl View>, solution: &mut Solution) {
        if !run.options.certificate {
            return;
        }
        self.append(tag::END, &[], &[]);
        let header = serde_json::to_string(&header(run, solution, self.version.load(Relaxed)))
            .expect("a header is JSON")
            + "\n";
        let is_legible = header.split(['"', ',']).all(|number| number.len() <= number::MAX_LENGTH);
        let mut warn = |cause: String| {
            let message = format!("the proof {cause} and was dropped; the answer stands");
            solution.warnings.push(crate::Warning::new("certificate_dropped", message));
        };
        match lock(&self.body).take().filter(|(_, room)| header.len() <= *room) {
            None => warn(format!("passed its limit of {} bytes", self.limit)),
            Some(_) if !is_legible => {
                warn(format!("had a number of over {} characters", number::MAX_LENGTH));
            }
            // Frames that follow each other are one stream, so the claim can come first.
            Some((stream, _)) => {
                let mut bytes =
                    zstd::bulk::compress(header.as_bytes(), COMPRESSION).expect(IN_MEMORY);
                bytes.extend(stream.finish().expect(IN_MEMORY));
                solution.certificate = Some(bytes);
            }
        }
        solution.stats.solve_seconds = run.elapsed().as_secs_f64();
    }
}

fn header(run: &Run<impl View>, solution: &Solution, version: u32) -> Header {
    // The bound holds whether it is read in binary or as the decimal that is printed. The proof
    // claims the lower of the two, so that neither reading claims more than is proved.
    let value = |bound| Exact(number::binary(bound).min(number::decimal(bound)));
    let mut upper = solution.upper_bound.map(|bound| Upper { value: value(bound), strict: false });
    let lower = run.incumbent().map(|incumbent| {
        if solution.termination != Termination::Optimal {
            return witnessed(incumbent.play.value.clone(), incumbent.play.plan().into());
        }
        let Worth { value, attained } = incumbent.worth;
        upper = Some(Upper { value: Exact(value.clone()), strict: !attained });
        witnessed(value, incumbent.witness)
    });
    Header {
        format: format::NAME.to_owned(),
        version,
        game: format::fingerprint(run.game),
        pessimistic: run.options.concept == Concept::Pessimistic,
        follower_tolerance: run.options.follower_tolerance.clone(),
        lower,
        upper,
    }
}

/// A lottery's strategy is the chances of its deployments.
fn witnessed(value: Rational, Witness { approach, per_value }: Witness) -> Lower {
    let Approach { mut limit, mut direction, lottery } = approach;
    let exact = |numbers: Vec<Rational>| numbers.into_iter().map(Exact).collect();
    let deployments = lottery.map(|lottery| {
        let (deployments, chances): (_, Vec<_>) = lottery.draws.into_iter().unzip();
        let (values, slopes) = chances.into_iter().map(|own| (own.value, own.slope)).unzip();
        (limit, direction) = (values, direction.take().and(Some(slopes)));
        deployments
    });
    Lower {
        value: Exact(value),
        strategy: exact(limit),
        per_value: per_value.map(exact),
        direction: direction.map(exact),
        deployments,
    }
}
