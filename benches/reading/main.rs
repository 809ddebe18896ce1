//! Reading games against serde_json, with solving time and peak memory beside it.
//!
//! `cargo bench --bench reading`, with `-- --quick` for the small games only.

mod baseline;
mod memory;
#[path = "../common/resident.rs"]
mod resident;

use std::hint::black_box;
use std::time::Instant;

use firstmover::formats::{self, ReadOptions};
use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Game, NormalForm, Numbers, Options, Rational, Termination};

const RUNS: usize = 3;

fn main() {
    if memory::ran_as_child() {
        return;
    }
    let quick = std::env::args().any(|argument| argument == "--quick");
    let full = [(3, 70), (3, 100), (3, 150), (3, 200), (5, 15)];
    sizes(if quick { &[(3, 30), (3, 70), (5, 8)] } else { &full });
    spellings(if quick { 50 } else { 100 });
}

fn sizes(shapes: &[(usize, usize)]) {
    println!("`uniform` games in JSON, seed 1, best of {RUNS} runs. Memory is beside the body.\n");
    println!(
        "| game | payoffs | serde_json | reading | ratio | solving | ratio | \
         peak bytes a payoff, read | solved |"
    );
    println!("|---|{}", "--:|".repeat(8));
    for &(players, actions) in shapes {
        let game = uniform(players, actions);
        let (body, count) = (json(&game), players * actions.pow(players as u32));
        let [serde, ours, solving] = best_times([
            &|| assert_eq!(baseline::read::<f64>(&body, players).len(), count),
            &|| drop(black_box(read(&body))),
            &|| {
                let solution = firstmover::solve(&game, &Options::default()).expect("it solves");
                assert_eq!(solution.termination, Termination::Optimal);
            },
        ]);
        let peaks = memory::peaks(&body).map_or("n/a | n/a".to_owned(), |[read, solved]| {
            format!("{:.1} | {:.1}", read / count as f64, solved / count as f64)
        });
        println!(
            "| {players}×{actions} | {count} | {serde:.0} ms | {ours:.0} ms | {:.2} | \
             {solving:.0} ms | {:.2} | {peaks} |",
            ours / serde,
            solving / serde
        );
    }
}

fn spellings(actions: usize) {
    println!("\nOther numbers and formats at 3×{actions}. serde_json leaves strings unparsed.\n");
    println!("| input | MB | serde_json on the JSON | reading | ratio |\n|---|--:|--:|--:|--:|");
    let game = uniform(3, actions);
    let (mut nfg, mut npy) = (Vec::new(), Vec::new());
    formats::write_nfg(&game, &mut nfg).expect("nfg holds it");
    formats::write_npy(&game, &mut npy).expect("npy holds it");
    let (body, stored) = (json(&game), formats::encode(&game));
    let whole = json(&rounded(&game, Rational::from));
    let sevenths = json(&rounded(&game, |whole| Rational::from(7 * whole + 1) / Rational::from(7)));
    let row = |name: &str, bytes: &[u8], serde: &dyn Fn() -> usize, ours: fn(&[u8]) -> Game| {
        let [serde, ours] =
            best_times([&|| _ = black_box(serde()), &|| drop(black_box(ours(bytes)))]);
        let size = bytes.len() as f64 / 1e6;
        println!("| {name} | {size:.1} | {serde:.0} ms | {ours:.0} ms | {:.2} |", ours / serde);
    };
    let doubles = || baseline::read::<f64>(&body, 3).len();
    row("JSON, whole numbers", &whole, &|| baseline::read::<f64>(&whole, 3).len(), read);
    row(
        "JSON, strings such as \"8/7\"",
        &sevenths,
        &|| baseline::read::<&str>(&sevenths, 3).len(),
        read,
    );
    row("nfg", &nfg, &doubles, read);
    row("npy", &npy, &doubles, read);
    row("stored form", &stored, &doubles, |bytes| formats::decode(bytes).expect("it was encoded"));
}

/// The least time of each job in milliseconds. The jobs take turns, so that noise hits all alike.
fn best_times<const N: usize>(jobs: [&dyn Fn(); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..RUNS {
        for (job, best) in jobs.iter().zip(&mut best) {
            let started = Instant::now();
            job();
            *best = best.min(started.elapsed().as_secs_f64() * 1e3);
        }
    }
    best
}

fn uniform(players: usize, actions: usize) -> Game {
    generate(Family::Uniform, &Parameters::new(vec![actions; players], 1)).expect("a valid shape")
}

/// The game with each payoff replaced by a function of its whole part.
fn rounded(game: &Game, replace: fn(i64) -> Rational) -> Game {
    let Game::NormalForm(game) = game else { unreachable!("`uniform` is in normal form") };
    let mut payoffs = Numbers::default();
    for &payoff in game.payoffs().doubles() {
        payoffs.push(&replace(payoff as i64)).expect("a small number");
    }
    NormalForm::from_shape(&game.shape(), payoffs).expect("the same shape").into()
}

fn json(game: &Game) -> Vec<u8> {
    let mut body = Vec::new();
    formats::write_json(game, &mut body).expect("memory can be written");
    body
}

fn read(body: &[u8]) -> Game {
    formats::read(body, &ReadOptions::default()).expect("a valid game").game
}
