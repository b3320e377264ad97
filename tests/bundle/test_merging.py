"""Links, comments, forms, layers and scripts through a merge."""

import pytest
from pypdf.generic import TextStringObject as Text

from assembler.bundle.objects import add, pdf, stream
from tests.bundle.pdfs import annotate, bound, document, everything, field, form, read, rendered, saved


def script():
    return {"/S": "/JavaScript", "/JS": Text("app.alert('payload')")}


def targets(reader, index):
    """The page that each link of a page leads to."""
    links = [link.get_object() for link in reader.pages[index].get("/Annots", [])]
    places = [link["/Dest"] if "/Dest" in link else link["/A"]["/D"] for link in links]
    return [reader.get_page_number(place[0].get_object()) for place in places]


def values(data):
    return {name: found.get("/V") for name, found in read(data).get_fields().items()}


def linked():
    """Page 1 links to pages 2, 3, 4 and 2: directly, by a string, by an old-style name and by number."""
    writer = document(4)
    places = [[page.indirect_reference, "/XYZ", 0, 500, None] for page in writer.pages]
    names = {"/Dests": {"/Kids": [{"/Names": [Text("third"), {"/D": places[2]}]}]}}
    writer.root_object.update(pdf({"/Names": names, "/Dests": {"/fourth": places[3]}}))
    annotate(writer, 0, "/Link", Dest=places[1])
    annotate(writer, 0, "/Link", A={"/S": "/GoTo", "/D": Text("third")})
    annotate(writer, 0, "/Link", Dest="/fourth")
    annotate(writer, 0, "/Link", Dest=[1, "/Fit"])
    return saved(writer)


def test_links_stay_within_their_own_copy():
    merged = read(bound(linked(), linked()))
    assert (targets(merged, 0), targets(merged, 4)) == ([1, 2, 3, 1], [5, 6, 7, 5])
    assert merged.pages[4]["/Annots"][1].get_object()["/A"]["/D"][1:4] == ["/XYZ", 0, 500]


def test_a_link_to_a_page_left_out_goes_and_brings_nothing():
    merged = bound((linked(), [2, 0]))
    assert targets(read(merged), 1) == [0]
    assert [n for n in range(1, 5) if f"sheet-{n}".encode() in everything(merged)] == [1, 3]


def test_a_page_range_takes_nothing_of_other_pages_by_fields_replies_or_shared_resources():
    writer = document(2, content="/Drawing{} Do")
    shared = pdf({"/XObject": {}})
    for number, page in enumerate(writer.pages, 1):
        entries = {"/Subtype": "/Form", "/BBox": [0, 0, 9, 9], "/Resources": add(writer, shared)}
        drawing = stream(b"% secret" if number == 2 else b"% wanted", entries)
        shared["/XObject"].update(pdf({f"/Drawing{number}": add(writer, drawing)}))
        page.update(pdf({"/Resources": shared.indirect_reference}))
    parent = pdf({"/T": Text("site")})
    form(writer)["/Fields"].append(add(writer, parent))
    kids = [
        annotate(writer, index, "/Widget", FT="/Tx", T=Text(name), V=Text(value), Parent=parent.indirect_reference)
        for index, name, value in [(0, "name", "Example"), (1, "price", "secret")]
    ]
    parent.update(pdf({"/Kids": [kid.indirect_reference for kid in kids]}))
    comment = annotate(writer, 1, "/Text", Contents=Text("secret"))
    annotate(writer, 0, "/Text", Contents=Text("reply"), IRT=comment.indirect_reference)
    merged = bound((saved(writer), [0]))
    assert b"secret" in everything(bound(saved(writer)))
    assert b"secret" not in everything(merged) and b"wanted" in everything(merged)
    assert values(merged) == {"site": None, "site.name": "Example"}


def test_a_comment_keeps_its_pop_up_and_its_reply():
    writer = document()
    comment = annotate(writer, 0, "/Text", Contents=Text("Check"))
    comment.update(pdf({"/Popup": annotate(writer, 0, "/Popup", Parent=comment.indirect_reference).indirect_reference}))
    annotate(writer, 0, "/Text", Contents=Text("Done"), IRT=comment.indirect_reference)
    first, popup, reply = (item.get_object() for item in read(bound(saved(writer))).pages[0]["/Annots"])
    assert first["/Popup"] is popup and popup["/Parent"] is first and reply["/IRT"] is first


def filled(value, font):
    writer = document()
    field(writer, 0, "name", value, DR={"/Font": {"/F1": {"/BaseFont": font}}})
    field(writer, 0, "name_2", value.upper())
    form(writer).update(pdf({"/DA": Text("/F1 9 Tf"), "/DR": {"/Font": {"/F1": {"/BaseFont": font}}}}))
    return saved(writer)


def test_forms_with_the_same_names_keep_their_own_values_and_fonts():
    merged = bound(filled("north", "/Courier"), filled("south", "/Symbol"))
    assert values(merged) == {"name": "north", "name_2": "NORTH", "name_3": "south", "name_2_2": "SOUTH"}
    joined = read(merged).root_object["/AcroForm"]
    fonts = [joined["/DR"]["/Font"][item.get_object()["/DA"].split()[0]]["/BaseFont"] for item in joined["/Fields"]]
    assert fonts == ["/Courier", "/Courier", "/Symbol", "/Symbol"]
    assert not any("/DR" in item.get_object() for item in joined["/Fields"]), "a viewer would look there first"


def test_options_named_like_action_keys_keep_their_pictures():
    writer = document()
    states = {name: add(writer, stream(b"")) for name in ("/A", "/AA", "/JS", "/P")}
    field(writer, 0, "grade", "", FT="/Btn", V="/AA", AP={"/N": states})
    assert set(read(bound(saved(writer))).pages[0]["/Annots"][0].get_object()["/AP"]["/N"]) == set(states)


def test_scripts_are_left_out_wherever_they_are_and_harmless_steps_stay():
    writer = document(2, AA={"/O": script()})
    launch = {"/S": "/Launch", "/F": Text("payload.exe")}
    turn = {"/S": "/GoTo", "/D": [writer.pages[1].indirect_reference, "/Fit"], "/Next": [launch, script()]}
    annotate(writer, 0, "/Link", A=script() | {"/Next": turn})
    annotate(writer, 1, "/Link", A={"/S": "/URI", "/URI": Text("https://example.org"), "/Next": launch})
    annotate(writer, 1, "/Link", A={"/S": "/URI", "/URI": Text(" Java\tScript:payload()")})
    annotate(writer, 1, "/Screen", A={"/S": "/Rendition", "/JS": Text("payload")}, Private={"/Any": script()})
    field(writer, 1, "total", "12", AA={"/C": script()}, A={"/S": "/SubmitForm", "/F": Text("payload")})
    form(writer).update(pdf({"/XFA": add(writer, stream(b"<script>payload</script>"))}))
    names = {"/JavaScript": {"/Names": [Text("start"), script()]}}
    writer.root_object.update(pdf({"/OpenAction": script(), "/AA": {"/WC": script()}, "/Names": names}))
    merged = bound(saved(writer))
    for word in (b"payload", b"/JavaScript", b"/JS", b"/Launch", b"/AA", b"/XFA", b"/OpenAction"):
        assert word not in everything(merged)
    assert targets(read(merged), 0) == [1]
    assert read(merged).pages[1]["/Annots"][0].get_object()["/A"] == {"/S": "/URI", "/URI": "https://example.org"}
    assert values(merged) == {"total": "12"}


@pytest.mark.parametrize("by_default", [False, True])
def test_a_hidden_map_layer_stays_hidden(by_default):
    writer = document(content="/OC /Layer BDC 0 g 0 400 612 392 re f EMC")
    layer = add(writer, pdf({"/Type": "/OCG", "/Name": Text("Draft wells")}))
    writer.pages[0]["/Resources"].update(pdf({"/Properties": {"/Layer": layer}}))
    assert rendered(bound(saved(writer))).getpixel((300, 100)) == (0, 0, 0)
    view = {"/BaseState": "/OFF"} if by_default else {"/OFF": [layer]}
    writer.root_object.update(pdf({"/OCProperties": {"/OCGs": [layer], "/D": view}}))
    assert rendered(bound(saved(writer), saved(writer)), 1).getpixel((300, 100)) == (255, 255, 255)


def test_structures_that_loop_or_run_deep_come_to_an_end():
    writer = document()
    action = pdf({"/S": "/Named", "/N": "/NextPage"})
    action.update(pdf({"/Next": add(writer, action)}))
    widget = field(writer, 0, "self", "kept", A=action.indirect_reference)
    widget.update(pdf({"/Parent": widget.indirect_reference, "/Kids": [widget.indirect_reference]}))
    mark = pdf({"/Title": Text("Loop"), "/Dest": [0, "/Fit"]})
    mark.update(pdf({"/Next": add(writer, mark), "/First": add(writer, mark)}))
    writer.root_object.update(pdf({"/Outlines": {"/First": mark.indirect_reference}}))
    chain = None
    for _ in range(3000):
        chain = add(writer, pdf({"/More": chain}))
    writer.pages[0]["/Resources"].update(pdf({"/Properties": {"/Chain": chain}}))
    assert values(bound(saved(writer))) == {"self": "kept"}
