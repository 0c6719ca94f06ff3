functions = Functions
