"""What a result is: benchmark names, measurements, their average and their JSON."""
