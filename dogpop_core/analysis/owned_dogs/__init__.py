"""The census, questionnaire, transects and vaccination of owned dogs, after Iringa."""
