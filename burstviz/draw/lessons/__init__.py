"""Pictures that one lesson uses, in a module named as the lesson is."""
