"""Only the page that was opened with the key gets an answer."""

import pytest
from review.stand_ins import HUB


def test_it_listens_on_loopback_at_an_address_with_a_long_key(client):
    assert client.address.hostname == "127.0.0.1"
    assert len(client.address.path.strip("/")) >= 32


@pytest.mark.parametrize("start", ["", "/wrong-key", "/%C3%A9"])
@pytest.mark.parametrize(
    ("method", "path"),
    [("GET", "/"), ("GET", "/reports"), ("GET", "/static/main.js"), ("POST", "/sample"), ("POST", "/finish")],
)
def test_every_request_needs_the_key(client, server, start, method, path):
    answer = client.send(method, start + path)
    assert (answer.status, answer.body[:7]) == (403, b"Refused")
    assert client.rows() == []
    assert not server.finished.is_set()


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "reports.example"},
        {"Host": "reports.example:{port}"},
        {"Origin": "http://reports.example"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_key(client, headers):
    headers = {name: value.format(port=client.address.port) for name, value in headers.items()}
    assert client.send("GET", "reports", headers=headers).status == 403
    assert client.send("POST", "sample", headers=headers).status == 403


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_its_own_names_are_accepted(client, name):
    host = f"{name}:{client.address.port}"
    assert client.send("GET", "reports", headers={"Host": host, "Origin": f"http://{host}"}).status == 200


def test_an_address_that_lost_its_last_slash_still_leads_to_the_page(client):
    answer = client.send("GET", client.address.path.rstrip("/"))
    assert answer.headers["Location"] == client.address.geturl()


def test_the_browser_is_told_to_keep_nothing_and_load_nothing_from_elsewhere(client):
    headers = client.send("GET", "").headers
    assert headers["Cache-Control"] == "no-store"
    assert headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'self';")


@pytest.mark.parametrize("path", ["static/../routes.py", "static/..%2Froutes.py", "static/..%5Croutes.py"])
def test_no_address_names_a_file(client, path):
    assert client.send("GET", path).status == 404


def test_an_uploads_name_is_only_a_label(client, tmp_path):
    file = tmp_path / "other.txt"
    file.write_bytes(HUB)
    row = client.upload(str(file), b"")
    assert (row["name"], row["problem"]) == ("other.txt", "The file is empty.")
    assert file.read_bytes() == HUB
