//! The page of `cc68k explain`.

use crate::*;

const SOURCE: &str = "int a, b, c, d; // </script><img src=x onerror=\"document.title='lost'\"> {{}}\nvoid example(void) { a = b ? c : d; }\n";

fn explained() -> Folder {
    let folder = Folder::with(&[("example.c", SOURCE)]);
    folder.cc68k("explain example.c").succeeds();
    folder
}

#[test]
fn source_text_stays_text() {
    let page = explained().text("example.html");
    assert!(
        page.contains("&lt;/script&gt;&lt;img src=x onerror=&quot;") && page.contains("{{}}") && !page.contains("<img")
    );
}

#[test]
#[ignore = "needs Chromium"]
fn choosing_a_node_shows_its_attributes_rules_and_instructions() {
    let folder = explained();
    let click = "<script>all('#trees div').find((row) => row.textContent.trim() == 'Load.I32(&b)').click()</script>";
    folder.write("clicked.html", folder.text("example.html") + click);
    let browser = "chromium --headless --no-sandbox --disable-background-networking --user-data-dir=profile";
    let page = folder.shell(&format!("{browser} --dump-dom file://$PWD/clicked.html 2>/dev/null")).succeeds();
    let pane = |name: &str| {
        page.split(&format!("<section id=\"{name}\">")).nth(1).unwrap().split("</section>").next().unwrap()
    };
    for attribute in ["CONTEXT</dt><dd>Flow(Next, .L", "DESTINATION", "REG_STAT", "LABEL_NO", "RESULT"] {
        assert!(pane("attributes").contains(attribute), "{attribute}");
    }
    assert!(pane("rules").contains("comparisons.ag:") && pane("code").contains("<i>20</i>\ttst.l b"), "{page}");
    assert!(page.contains("<title>example.c, as cc68k sees it"));
}
