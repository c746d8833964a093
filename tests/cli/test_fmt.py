from tests.cli.running import fadsl, write

UNTIDY = "regex   R =  a*  // é\r\n"


def test_a_file_keeps_its_encoding_and_line_ends():
    path = write("a.auto", UNTIDY.encode("utf-16"))
    assert fadsl("fmt", "--check", ".") == (1, b"would reformat a.auto\n", "")
    assert path.read_bytes() == UNTIDY.encode("utf-16")
    assert fadsl("fmt", ".") == (0, b"reformatted a.auto\n", "")
    text = path.read_bytes().decode("utf-16")
    assert text.startswith("regex R = a* ")
    assert text.endswith("// é\r\n")
    assert fadsl("fmt", "--check", ".") == (0, b"", "")


def test_standard_input_comes_back_in_its_encoding():
    data = fadsl("fmt", "-", stdin=UNTIDY.encode("cp1252")).data
    assert data.startswith(b"regex R = a* ")
    assert data.endswith(b"// \xe9\r\n")


def test_text_that_does_not_parse_is_left_with_a_warning():
    path = write("a.auto", "// a\nregex   R = (a\n")
    assert "a.auto:2: left as it is" in fadsl("fmt", path).err
    assert "regex   R = (a\n" in path.read_text()


def test_an_unreadable_file_does_not_stop_the_others():
    ran = fadsl("fmt", "none.auto", write("a.auto", UNTIDY))
    assert (ran.code, ran.out) == (2, "reformatted a.auto\n")
