"""Plans: what an effort would achieve and cost, and what effort a goal would take."""
