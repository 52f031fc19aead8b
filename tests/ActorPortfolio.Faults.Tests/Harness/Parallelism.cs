// A trial spends half its time waiting for a failure to be noticed, so it takes more than two to fill two cores.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]
