using ActorPortfolio.Benchmarks;
using ActorPortfolio.Benchmarks.Clusters;

if (args is [WorkerProcess.Flag, var seed])
{
    await WorkerProcess.WorkAsync(seed);
    return 0;
}

var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(Activator.CreateInstance)
    .OfType<IBenchmark>()
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (benchmarks.Find(benchmark => args.FirstOrDefault() == benchmark.Name) is not { } chosen)
{
    Console.Error.WriteLine("Name a benchmark:");
    benchmarks.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-16}{benchmark.Description}"));
    return 2;
}

await chosen.RunAsync(args[1..]);
return 0;
