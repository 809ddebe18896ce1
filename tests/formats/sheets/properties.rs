//! Random games in random layouts, and damaged sheets.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::books::{both, ods_parts, xlsx_parts, zipped};
use super::*;
use crate::fuzz::fuzz;

/// The headings of the four payoffs. `@` stands for an attacker's name.
const STYLES: [[&str; 4]; 4] = [
    ["covered", "uncovered", "@ covered", "@ uncovered"],
    ["Defender reward ($k)", "Defender penalty ($k)", "@ penalty", "@ reward"],
    ["Udc", "Udu", "Uac @", "Uau @"],
    ["leader_protected", "leader_unprotected", "protected (@)", "unprotected (@)"],
];

/// A game as JSON, and the rows of a sheet of it.
fn drawn(rng: &mut ChaCha8Rng) -> (Value, Vec<Vec<String>>) {
    let (targets, kinds) =
        (rng.random_range(3..8), &["thief", "spy", "vandal"][..rng.random_range(1..4)]);
    let mut list = |sign: f64| -> Vec<f64> {
        (0..targets).map(|_| sign * f64::from(rng.random_range(1..4_000)) / 4.0).collect()
    };
    let defender = [list(1.0), list(-1.0)];
    let attackers: Vec<_> = kinds.iter().map(|_| [list(-1.0), list(1.0)]).collect();
    let name = |target: usize| format!("gate {target}");
    let game = json!({
        "targets": (0..targets).map(|t| json!({"name": name(t), "covered": defender[0][t], "uncovered": defender[1][t]})).collect::<Vec<_>>(),
        "attackers": kinds.iter().zip(&attackers).map(|(kind, [c, u])| json!({"name": kind, "covered": c, "uncovered": u})).collect::<Vec<_>>(),
    });

    let style = STYLES.choose(rng).unwrap();
    let is_long = kinds.len() > 1 && rng.random();
    let copies = if is_long { kinds.len() } else { 1 };
    let mut payoffs: Vec<(String, Vec<f64>)> = Vec::new();
    for state in 0..2 {
        payoffs.push((style[state].to_owned(), defender[state].repeat(copies)));
        let heading = |kind: &str| style[2 + state].replace('@', kind);
        let lists = attackers.iter().map(|pair| pair[state].clone());
        if is_long {
            payoffs.push((heading("attacker"), lists.flatten().collect()));
        } else {
            payoffs.extend(kinds.iter().map(|kind| heading(kind)).zip(lists));
        }
    }
    let total = [None, Some("Total"), Some("Whole port")].choose(rng).unwrap();
    let column = |heading: &str, cells: Vec<String>, last: String| -> Vec<String> {
        [heading.to_owned()].into_iter().chain(cells).chain(total.map(|_| last)).collect()
    };
    let mut columns: Vec<Vec<String>> = Vec::new();
    for (heading, list) in payoffs {
        let sum: f64 = list.iter().sum();
        columns.push(column(&heading, list.iter().map(f64::to_string).collect(), sum.to_string()));
    }
    let rows = 0..copies * targets;
    let mut others = vec![
        column(
            "Site",
            rows.clone().map(|row| name(row % targets)).collect(),
            total.unwrap_or("").into(),
        ),
        column("visitors", rows.clone().map(|row| row.to_string()).collect(), String::new()),
    ];
    if is_long {
        others.push(column(
            "type",
            rows.map(|row| kinds[row / targets].into()).collect(),
            String::new(),
        ));
    }
    others.shuffle(rng);
    for other in others {
        columns.insert(rng.random_range(0..=columns.len()), other);
    }
    let upright = |row: usize| columns.iter().map(|column| column[row].clone()).collect();
    (game, if rng.random() { (0..columns[0].len()).map(upright).collect() } else { columns })
}

#[test]
fn a_game_comes_back_from_any_layout_and_any_container() {
    let mut rng = ChaCha8Rng::seed_from_u64(15);
    for _ in 0..60 {
        let (game, rows) = drawn(&mut rng);
        let expected = open(game.to_string()).unwrap().game;
        let joined = |mark: &str| rows.iter().map(|row| row.join(mark) + "\n").collect::<String>();
        let [xlsx, ods] = both(&[("Plan", &joined(","))]);
        for bytes in [joined(",").into(), joined(";").replace('.', ",").into(), xlsx, ods] {
            assert_eq!(
                open(bytes).map(|found| found.game).as_ref(),
                Ok(&expected),
                "{}",
                joined(",")
            );
        }
    }
}

#[test]
fn no_target_of_a_random_sheet_is_taken_for_a_total() {
    let mut rng = ChaCha8Rng::seed_from_u64(15);
    for targets in (3..13).cycle().take(300) {
        let mut row = |target| {
            let [a, b, c, d] = [(); 4].map(|()| rng.random_range(1..=10));
            format!("t{target},{a},-{b},-{c},{d}\n")
        };
        let sheet = format!("{HEADER}\n{}", (0..targets).map(&mut row).collect::<String>());
        assert_eq!(security(&open(&sheet).unwrap()).targets().len(), targets, "{sheet}");
    }
}

#[test]
fn positions_come_back_from_a_written_sheet() {
    let sheet = widened(&plain(), [""; 5], [",x,y", ",1.234,-5", ",,", ",1e-9,0", ",-170.25,1000"]);
    let (game, mut written) = (open(sheet).unwrap().game, Vec::new());
    formats::write_csv(&game, &mut written).unwrap();
    assert_eq!(open(written).unwrap().game, game);
}

#[test]
fn the_reader_of_layouts_survives() {
    let sheets = [
        ",Def,,Att,\nprior,,,1,\nsite,R,P,P,R\na,4,-7,-2,6\nb,1,-2,-5,9\nsum,5,-9,-7,15\n",
        "type,p,id,value,lat,lon\nx,.5,a,4,1,2\n,,b,1,1,2\ny,.5,a,2,,\n,,b,3,,\n",
        "id,player,state,value\na,def,cov,1\na,def,unc,-2\nb,def,cov,3\nb,def,unc,-4\n",
        "t;a;b\nRd;4;1\nPd;-7;-2\nPa;-2;-5\nRa lo;5;8\nRa hi;6;9\n",
    ];
    for sheet in sheets {
        fuzz(sheet.as_bytes(), |bytes| open(bytes).map(|found| found.game));
    }
}

#[test]
fn the_reader_of_textbook_tables_survives() {
    let table = b",a,,b,\n,cov,unc,cov,unc\ndefender,4,-7,1,-2\nthief,-2,6,-5,9\n";
    fuzz(table, |bytes| open(bytes).map(|found| found.game));
}

#[test]
fn the_reader_of_mappings_survives() {
    fuzz(b"w=value, #1=name; b=ignore", |bytes| {
        mapped("q,w\na,1\nb,2", &String::from_utf8_lossy(bytes)).map(|found| found.game)
    });
}

/// The damage goes inside the archive, since its checksums would catch any other.
#[test]
fn the_reader_of_workbooks_survives() {
    let sheets = [
        ("targets", "name,value,zone\na,3,n\nb,2,n"),
        ("resources", "name,count,base,length\nboat,1\ndog,1,a,3"),
        ("schedules", "resource,targets,cost\nboat,a;b,1"),
        ("edges", "from,to,length\na,b,1"),
        ("zones", "zone,max\nn,1"),
    ];
    let joined = |parts: &books::Parts| {
        parts.iter().map(|(_, xml)| &**xml).collect::<Vec<_>>().join("\u{1}")
    };
    let (mut xlsx, mut ods) = (xlsx_parts(&sheets), ods_parts(&sheets));
    let merged = r#"</sheetData><mergeCells><mergeCell ref="C2:C3"/></mergeCells>"#;
    xlsx[0].1 = xlsx[0].1.replace("</sheetData>", merged);
    ods[0].1 = ods[0].1.replace("><text:p>n<", r#" table:number-rows-spanned="2"><text:p>n<"#);
    for parts in [xlsx, ods] {
        fuzz(joined(&parts).as_bytes(), |bytes| {
            let names = parts.iter().map(|(name, _)| name.clone());
            let parts: Vec<_> = names.zip(bytes.split(|&byte| byte == 1)).collect();
            read_with(zipped(&parts), &ReadOptions::default())
        });
    }
}
