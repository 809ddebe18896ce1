//! Any table, written out as other tools and people write it, is read back the same.

use firstmover::Game;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

/// The text of each payoff of two players, row after row.
#[derive(Debug)]
struct Tables {
    shape: [usize; 2],
    payoffs: Vec<String>,
}

impl Tables {
    fn at(&self, player: usize, row: usize, column: usize) -> &str {
        &self.payoffs[(player * self.shape[0] + row) * self.shape[1] + column]
    }

    fn rows(&self, separator: &str, cell: impl Fn(usize, usize) -> String) -> Vec<String> {
        let row = |row| (0..self.shape[1]).map(|column| cell(row, column)).collect::<Vec<_>>();
        (0..self.shape[0]).map(|index| row(index).join(separator)).collect()
    }

    fn block(&self, player: usize, separator: &str) -> Vec<String> {
        self.rows(separator, |row, column| self.at(player, row, column).into())
    }

    fn pairs(&self, separator: &str, [open, mark, close]: [&str; 3]) -> Vec<String> {
        self.rows(separator, |r, c| {
            [open, self.at(0, r, c), mark, self.at(1, r, c), close].concat()
        })
    }

    fn labelled(&self, rows: Vec<String>, separator: &str) -> Vec<String> {
        let header = (0..self.shape[1]).map(|column| format!("{separator}c{column}")).collect();
        let rows = rows.iter().enumerate().map(|(index, row)| format!("r{index}{separator}{row}"));
        std::iter::once(header).chain(rows).collect()
    }

    #[track_caller]
    fn assert_held_by(&self, file: impl AsRef<[u8]>) {
        let shown = String::from_utf8_lossy(file.as_ref());
        let game = read_with(&file, &Default::default())
            .unwrap_or_else(|error| panic!("{error} in\n{shown}"));
        assert_eq!((table(&game).shape(), game.leader()), (self.shape.into(), 0), "{shown}");
        assert_eq!(payoffs(&game), numbers(&self.payoffs.join(" ")), "{shown}");
    }
}

fn tables() -> impl Strategy<Value = Tables> {
    let payoff = prop_oneof![
        4 => (-3..6i32).prop_map(|whole| whole.to_string()),
        1 => (-999..999, 0..99).prop_map(|(whole, part)| format!("{whole}.{part}")),
        1 => (-9..9, 1..9).prop_map(|(above, below)| format!("{above}/{below}")),
        1 => (1..9, -20..20).prop_map(|(digit, power)| format!("{digit}e{power}")),
    ];
    (1..5usize, 2..5usize).prop_flat_map(move |(rows, columns)| {
        vec(payoff.clone(), 2 * rows * columns)
            .prop_map(move |payoffs| Tables { shape: [rows, columns], payoffs })
    })
}

fn separators() -> impl Strategy<Value = &'static str> {
    select(&[" ", "   ", "\t", ",", ", ", ";", " | "][..])
}

fn line_ends() -> impl Strategy<Value = &'static str> {
    select(&["\n", "\r\n", "\r"][..])
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn pairs(tables in tables(), separator in separators(), end in line_ends(), labels: bool) {
        let quote = if separator.contains(',') { "\"" } else { "" };
        for dress in [["(", ",", ")"], ["(", "; ", ")"], [quote, ",", quote], [quote, ", ", quote]] {
            let rows = tables.pairs(separator, dress);
            let rows = if labels { tables.labelled(rows, separator) } else { rows };
            tables.assert_held_by(rows.join(end) + end);
        }
    }

    #[test]
    fn two_blocks(tables in tables(), separator in separators(), end in line_ends()) {
        let blocks = [0, 1].map(|player| tables.block(player, separator));
        let [first, second] = blocks.clone().map(|rows| rows.join(end));
        let [rows, columns] = tables.shape;
        if rows > 1 || columns > 2 {
            tables.assert_held_by(format!("{rows}{separator}{columns}{end}{end}{first}{end}{end}{second}"));
        }
        let [first, second] = blocks.map(|rows| tables.labelled(rows, separator).join(end));
        tables.assert_held_by(format!("{first}{end}{end}{second}"));
    }

    #[test]
    fn a_row_for_each_profile(tables in tables(), separator in separators()) {
        prop_assume!(tables.shape[0] > 1);
        let line = |r, c| [&format!("r{r}"), &format!("c{c}"), tables.at(0, r, c), tables.at(1, r, c)].join(separator);
        tables.assert_held_by(tables.rows("\n", line).join("\n"));
    }

    #[test]
    fn one_matrix(mut tables in tables(), separator in separators(), labels: bool) {
        prop_assume!(tables.shape[0] > 1 && (labels || tables.shape[1] > 2));
        let half = tables.payoffs.len() / 2;
        for index in 0..half {
            tables.payoffs[half + index] = format!("-{}", tables.payoffs[index]).replace("--", "");
        }
        let rows = tables.block(0, separator);
        tables.assert_held_by(if labels { tables.labelled(rows, separator) } else { rows }.join("\n"));
    }

    #[test]
    fn lists_gametracer_and_gambit(tables in tables(), end in line_ends()) {
        let [rows, columns] = tables.shape;
        let list = |player| tables.rows(",", |r, c| format!("{:?}", tables.at(player, r, c))).join("],[");
        tables.assert_held_by(format!("[[[{}]],{end}[[{}]]]", list(0), list(1)));

        let by_column = |player| (0..rows * columns).map(|at| tables.at(player, at % rows, at / rows)).collect::<Vec<_>>().join(" ");
        let gam = format!("2{end}{rows} {columns}{end}{end}{}{end}{}{end}", by_column(0), by_column(1));
        tables.assert_held_by(&gam);

        let mut nfg = Vec::new();
        firstmover::formats::write_nfg(&read(gam), &mut nfg).unwrap();
        tables.assert_held_by([b"<gambit:document><game><nfgfile>", &nfg[..], b"</nfgfile></game></gambit:document>"].concat());
    }

    #[test]
    fn types_in_text(tables in tables(), copies in 1..4usize, end in line_ends()) {
        let [rows, columns] = tables.shape;
        let names: Vec<String> = (0..columns).map(|column| format!("move {column}")).collect();
        let pairs = tables.pairs(" ", ["", ",", ""]).join(end);
        let kind = format!("1/{copies}{end}{columns}{end}{}{end}{pairs}{end}", names.join("|"));
        let Game::Bayesian(game) = read(format!("{rows}{end}{copies}{end}{}", kind.repeat(copies))) else { panic!("not Bayesian") };
        prop_assert_eq!(game.types().len(), copies);
        for kind in game.types() {
            let both = [&kind.leader_payoffs, &kind.payoffs].map(|table| (0..table.len()).map(|at| table.get(at)).collect::<Vec<_>>());
            prop_assert_eq!(both.concat(), numbers(&tables.payoffs.join(" ")));
            prop_assert_eq!((&kind.actions, &kind.weight), (&names, &numbers(&format!("1/{copies}"))[0]));
        }
    }

    #[test]
    fn arrays(shape in vec(1..4usize, 2..5), entries in vec(any::<u8>(), 4 * 81)) {
        let (count, sizes) = (shape.iter().product(), format!("{shape:?}").replace('[', "(").replace(']', ")"));
        let tables = entries.chunks(count).take(shape.len());
        let files: Vec<_> = tables.clone().enumerate().map(|(player, table)| (format!("arr_{player}"), npy_file("'|u1'", false, &sizes, table))).collect();
        let files: Vec<_> = files.iter().rev().map(|(name, file)| (&**name, &**file)).collect();
        let expected: Vec<String> = tables.flatten().map(u8::to_string).collect();
        assert_table(npz_file(&files), &shape, &expected.join(" "), "");
    }
}
