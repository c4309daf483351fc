"""What the planner sees and keeps: the routes of the screens, and the saved work behind them."""
