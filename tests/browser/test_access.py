import subprocess
import sys

import httpx
import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import free_port, wait_for


@pytest.mark.parametrize(
    ("host", "status"), [("localhost:1", 200), ("[::1]:1", 200), ("example.com", 400)]
)
def test_only_local_host_headers_are_accepted(server, host, status):
    assert httpx.get(server.url, headers={"Host": host}, trust_env=False).status_code == status


@pytest.fixture
def provider():
    port = free_port()
    command = [
        sys.executable,
        "-m",
        "oidc_provider_mock",
        "--host",
        "127.0.0.1",
        "--port",
        str(port),
    ]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        url = f"http://127.0.0.1:{port}/.well-known/openid-configuration"
        wait_for(url, process)
        yield url
        process.kill()


def test_sign_in_admits_only_those_on_the_list(provider, own_server, visit, tmp_path):
    port = free_port()
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit/secrets.toml").write_text(
        f'[auth]\nredirect_uri = "http://127.0.0.1:{port}/oauth2callback"\ncookie_secret = '
        f'"{"s" * 40}"\n'
        f'client_id = "lasso"\nclient_secret = "secret"\nserver_metadata_url = "{provider}"\n'
    )
    server = own_server("--allow", "planner@example.com", port=port)

    def sign_in(address):
        planner = visit(server.url, own_profile=True)
        assert planner.page.locator(".lasso-map").count() == 0
        planner.button("Sign in").click()
        planner.page.locator("input[name=sub]").fill(address)
        planner.button("Authorize").click()
        return planner

    stranger = sign_in("stranger@example.com")
    stranger.sees("is not on this dashboard's list")
    assert stranger.page.locator(".lasso-map").count() == 0
    expect(sign_in("planner@example.com").heading()).to_contain_text("Lassos save")
