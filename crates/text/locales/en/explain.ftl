explain = Explain
