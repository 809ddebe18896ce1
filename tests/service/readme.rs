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

/// The anchor of each heading on a page, as GitHub makes them.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let is_kept = |own: &char| own.is_alphanumeric() || " -_".contains(*own);
        heading.chars().filter(is_kept).collect::<String>().trim().to_lowercase().replace(' ', "-")
    };
    let text = std::fs::read_to_string(page).unwrap();
    text.lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_in_the_manual_leads_to_a_file_and_a_heading() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for page in
        docs.filter(|path| path.extension() == Some("md".as_ref())).chain([root.join("README.md")])
    {
        for link in std::fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let link = link.split(')').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let exists = || {
                target.exists() && (anchor.is_empty() || anchors(&target).contains(&anchor.into()))
            };
            assert!(link.contains("://") || exists(), "{} links to {link}", page.display());
        }
    }
}
