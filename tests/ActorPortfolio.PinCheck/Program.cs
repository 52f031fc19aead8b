using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using ActorPortfolio.Core.Tests.PinnedBits;
using Xunit.Sdk;

// Runs PinnedBitsTests on every line of a file of pins, for a platform that has no test runner.
if (args is not [var pinFile])
{
    Console.Error.WriteLine("Give the file of pins, tests/ActorPortfolio.Core.Tests/PinnedBits/search-N.txt.");
    return 2;
}

var problems = File.ReadLines(pinFile).Where(line => line.Length > 0).Select(line => line.Split(" => ")[0]).ToList();
var failures = 0;
foreach (var problem in problems)
{
    try
    {
        new PinnedBitsTests().A_seed_gives_the_bits_of_this_search_version(problem);
        Console.WriteLine($"same     {problem}");
    }
    catch (XunitException difference)
    {
        failures++;
        Console.WriteLine($"DIFFERS  {problem}\n{difference.Message}");
    }
}

var platform = $"{RuntimeInformation.ProcessArchitecture}{(AdvSimd.IsSupported ? " with NEON" : "")}";
Console.WriteLine($"{problems.Count - failures} of {problems.Count} pins hold on {platform}.");
return failures == 0 && problems.Count > 0 ? 0 : 1;
