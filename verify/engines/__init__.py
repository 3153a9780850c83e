"""The engines that search a code for close pairs, and the two questions that they answer."""
