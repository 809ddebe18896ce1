//! The README's examples, and the manual's links.

#[path = "../common/console.rs"]
mod console;

use std::path::Path;

use crate::support::Process;

#[test]
fn the_readme_shows_real_output() {
    let folder = tempfile::tempdir().unwrap();
    let service = Process::private(folder.path(), "");
    let readme = include_str!("../../README.md");
    console::run(&readme.replace("127.0.0.1:8080", &service.client().address));
}

#[test]
fn every_link_in_the_manual_leads_to_a_file() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for page in
        docs.filter(|path| path.extension() == Some("md".as_ref())).chain([root.join("README.md")])
    {
        for link in std::fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            let exists =
                target.is_empty() || target.contains("://") || page.with_file_name(target).exists();
            assert!(exists, "{} links to {target}", page.display());
        }
    }
}
