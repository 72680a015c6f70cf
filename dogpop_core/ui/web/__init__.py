"""What the server does outside Streamlit's pages: the check on each request, and signing in."""
