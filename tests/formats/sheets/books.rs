//! Small workbooks, made from sheets that are given as CSV without quotes.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// A sheet's name and its cells. A name that starts with `.` is that of a hidden sheet.
pub type Sheet<'a> = (&'a str, &'a str);

/// The files of an archive, by name.
pub type Parts = Vec<(String, String)>;

pub fn zipped<T: AsRef<[u8]>>(parts: &[(String, T)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        let content = content.as_ref();
        let method = if content.len() > 1 << 16 {
            CompressionMethod::Deflated
        } else {
            CompressionMethod::Stored
        };
        archive.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// The XML of a sheet's rows. A cell that starts with `<` is XML already.
fn rows(csv: &str, tag: &str, cell: fn(&str) -> String) -> String {
    let cell = |text: &str| if text.starts_with('<') { text.to_owned() } else { cell(text) };
    let row =
        |line: &str| format!("<{tag}>{}</{tag}>", line.split(',').map(cell).collect::<String>());
    csv.lines().map(row).collect()
}

pub fn xlsx_parts(sheets: &[Sheet]) -> Parts {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |text: &str| match text.parse::<f64>() {
        _ if text.is_empty() => "<c/>".to_owned(),
        Ok(_) => format!("<c><v>{text}</v></c>"),
        Err(_) => format!("<c t=\"inlineStr\"><is><t>{}</t></is></c>", escaped(text)),
    };
    let (mut parts, mut listed, mut links) = (Vec::new(), String::new(), String::new());
    for (id, (name, csv)) in sheets.iter().enumerate() {
        let state = if name.starts_with('.') { "hidden" } else { "visible" };
        listed += &format!(r#"<sheet name="{name}" state="{state}" r:id="s{id}"/>"#);
        links += &format!(
            r#"<Relationship Id="s{id}" Type="{RELATION}/worksheet" Target="worksheets/{id}.xml"/>"#
        );
        let content =
            format!("<worksheet><sheetData>{}</sheetData></worksheet>", rows(csv, "row", cell));
        parts.push((format!("xl/worksheets/{id}.xml"), content));
    }
    let root = format!(
        r#"<Relationship Id="w" Type="{RELATION}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    let others = [
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{RELATION}"><sheets>{listed}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
    ];
    parts.extend(others.map(|(name, content)| (name.to_owned(), content)));
    parts
}

pub fn ods_parts(sheets: &[Sheet]) -> Parts {
    let cell = |text: &str| match text.parse::<f64>() {
        _ if text.is_empty() => "<table:table-cell/>".to_owned(),
        Ok(_) => format!(r#"<table:table-cell office:value-type="float" office:value="{text}"/>"#),
        Err(_) => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>"#,
            escaped(text)
        ),
    };
    let mut content = r#"<style:style style:name="hidden"><style:table-properties table:display="false"/></style:style>"#.to_owned();
    for (name, csv) in sheets {
        let style = if name.starts_with('.') { "hidden" } else { "shown" };
        let rows = rows(csv, "table:table-row", cell);
        content += &format!(
            r#"<table:table table:name="{name}" table:style-name="{style}">{rows}</table:table>"#
        );
    }
    let parts = [
        ("content.xml", format!("<office:document-content>{content}</office:document-content>")),
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".to_owned()),
        ("META-INF/manifest.xml", "<manifest:manifest/>".to_owned()),
    ];
    parts.map(|(name, content)| (name.to_owned(), content)).into()
}

pub fn xlsx(sheets: &[Sheet]) -> Vec<u8> {
    zipped(&xlsx_parts(sheets))
}

/// The same workbook as `.xlsx` and as `.ods`.
pub fn both(sheets: &[Sheet]) -> [Vec<u8>; 2] {
    [xlsx(sheets), zipped(&ods_parts(sheets))]
}
