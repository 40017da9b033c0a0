"""The paper's study, on any map."""
