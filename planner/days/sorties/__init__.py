"""The record and the plan become the daily schedule's problem here, and its solution gets dates."""
