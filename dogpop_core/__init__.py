"""DogPop: street-dog numbers and forecasts from the records that a programme keeps."""
