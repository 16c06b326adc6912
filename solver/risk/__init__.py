"""What happens to a plan when returns are not as planned; see docs/risk.md."""
