//! The stored games and the certificates of earlier releases.

#[path = "../common/record.rs"]
mod record;

use std::fs;
use std::path::{Path, PathBuf};

use firstmover::{Game, formats, verify};
use serde_json::Value;

use record::{assert_kept, folders, releases};

fn games() -> impl Iterator<Item = PathBuf> {
    releases().into_iter().flat_map(|release| folders(&release.join("games")))
}

fn stored(folder: &Path) -> Game {
    let game = formats::decode(&fs::read(folder.join("stored")).unwrap());
    game.unwrap_or_else(|error| panic!("{}: {error}", folder.display()))
}

fn written(game: &Game) -> Vec<u8> {
    let mut bytes = Vec::new();
    formats::write_json(game, &mut bytes).unwrap();
    bytes
}

fn parsed(bytes: &[u8]) -> Value {
    serde_json::from_slice(bytes).unwrap()
}

#[test]
fn every_stored_game_opens_whole() {
    for folder in games() {
        let (place, now) = (folder.to_str().unwrap(), written(&stored(&folder)));
        let then = fs::read(folder.join("game.json")).unwrap();
        assert_kept(&parsed(&then), &parsed(&now), place);
        // Parsing rounds long integers, so the exact numbers are compared as they are written.
        let reread = formats::read(&then, &Default::default()).unwrap().game;
        assert!(written(&reread) == now, "{place}");
    }
}

#[test]
fn every_certificate_still_proves_what_it_did() {
    for folder in games() {
        let game = stored(&folder);
        for path in ["pessimistic", "optimistic"].map(|concept| folder.join(concept)) {
            let place = path.to_str().unwrap();
            let proved = verify(&game, fs::File::open(path.with_extension("zst")).unwrap());
            let now = serde_json::json!(proved.unwrap_or_else(|error| panic!("{place}: {error}")));
            assert_kept(&parsed(&fs::read(path.with_extension("json")).unwrap()), &now, place);
        }
    }
}
