def test_the_printed_address_opens_the_page(app):
    with app.new_client() as stranger:
        page = stranger.get(app.address, follow_redirects=True)
        assert page.status_code == 200
        assert page.url.path == f"/t/{app.token}/"
        assert stranger.get(page.url.join("static/index.html")).text == page.text
        assert stranger.get("/static/index.html").status_code == 401
