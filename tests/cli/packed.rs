//! Files in gzip and zstd.

use std::io::Write;
use std::process::Command;

use crate::support::*;

fn gzip(plain: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(plain).unwrap();
    encoder.finish().unwrap()
}

fn zstd(plain: &[u8]) -> Vec<u8> {
    zstd::encode_all(plain, 1).unwrap()
}

#[test]
fn a_packed_game_is_read_unless_it_is_cut_short() {
    for packed in [gzip, zstd].map(|pack| pack(SUPREMUM.as_bytes())) {
        assert_eq!(json("solve -", &packed)["value"], 7.5);
        assert_bad_input("solve -", &packed[..packed.len() / 2], "cannot unpack");
    }
}

#[test]
fn skippable_frames_are_passed_over_in_a_game_and_in_a_certificate() {
    let folder = tempfile::tempdir().unwrap();
    let proof = folder.path().join("proof.zst");
    for kind in [0x50, 0x5f] {
        let skippable = [kind, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, b'h', b'i'];
        let framed = |packed: Vec<u8>| [&skippable[..], &packed, &skippable].concat();
        let solve = format!("solve - --certificate {}", proof.display());
        assert_eq!(json(&solve, framed(zstd(SUPREMUM.as_bytes())))["value"], 7.5);
        let verify = "verify examples/supremum.json -";
        assert_eq!(json(verify, framed(std::fs::read(&proof).unwrap()))["value"], "15/2");
        assert_bad_input("solve -", &skippable[..9], "cannot unpack");
    }
}

#[test]
fn every_file_of_every_command_unpacks_up_to_the_limit_and_no_further() {
    let folder = tempfile::tempdir().unwrap();
    let proof = folder.path().join("proof.zst");
    bytes(&format!("solve - --certificate {}", proof.display()), SUPREMUM);
    for (arguments, content) in [
        ("solve -", SUPREMUM),
        ("export - --to nfg", SUPREMUM),
        ("evaluate - --strategy 1,0", SUPREMUM),
        ("samples -", SUPREMUM),
        (&format!("verify - {}", proof.display()), SUPREMUM),
        ("evaluate examples/supremum.json --strategy -", "[1, 0]"),
        ("samples examples/supremum.json --strategy -", "[1, 0]"),
        ("generate independent-set --dimacs -", "p edge 3 1\ne 1 2\n"),
    ] {
        let padded =
            |size: usize| (content.to_owned() + &" ".repeat(size - content.len())).into_bytes();
        let (fits, over) = (zstd(&padded(1 << 20)), gzip(&padded((1 << 20) + 1)));
        let limited = format!("{arguments} --max-unpacked 1");
        bytes(&limited, fits);
        assert_bad_input(
            &limited,
            &over,
            "standard input: it holds over 1 MiB; raise --max-unpacked",
        );
        bytes(&format!("{arguments} --max-unpacked 2"), over);
    }
}

#[test]
fn six_gibibytes_are_refused_by_default_in_little_memory() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&zstd(&vec![b' '; 1 << 24]).repeat(384)).unwrap();
    let capped = ["-c", "ulimit -d 262144; exec \"$0\" solve \"$1\"", BINARY];
    let output = Command::new("sh").args(capped).arg(file.path()).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{message}");
    assert!(message.contains("over 1024 MiB; raise --max-unpacked"), "{message}");
}
