using System.Globalization;

namespace ActorPortfolio.Simulation;

/// <summary>The command: a range of seeds such as <c>1-1000</c>, or one seed, which is shown step by step.</summary>
internal static class Seeds
{
    private const int MostFailuresShown = 10;

    public static int Main(string[] args)
    {
        var ends = args is [var range] ? Array.ConvertAll(range.Split('-'), Parse) : [];
        if (ends is not ([not null] or [not null, not null]) || ends[0] > ends[^1])
        {
            Console.Error.WriteLine("Give a range of seeds, such as 1-1000, or one seed to follow.");
            return 2;
        }

        var seeds = Enumerable.Range(ends[0]!.Value, ends[^1]!.Value - ends[0]!.Value + 1).ToList();
        var told = seeds.AsParallel().AsOrdered().Select(seed => Tell(seed, shows: ends.Length == 1)).ToList();
        var counts = told.SelectMany(story => story.Trace.Counts).GroupBy(count => count.Key, count => count.Value);
        foreach (var kind in counts.OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"{kind.Sum(),10:N0} {kind.Key}");
        }

        var failed = told.FindAll(story => story.Failure is not null);
        failed.Take(MostFailuresShown).ToList().ForEach(story => Console.WriteLine(story.Failure));
        var digest = told.Aggregate(0UL, (all, story) => all ^ story.Trace.Digest);
        Console.WriteLine(
            $"{seeds.Count - failed.Count:N0} of {seeds.Count:N0} seeds passed, "
            + $"in {told.Sum(story => story.Steps):N0} steps. The digest of their traces is {digest:x16}.");
        return failed.Count == 0 ? 0 : 1;
    }

    private static int? Parse(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var seed) ? seed : null;

    private static (Trace Trace, long Steps, string? Failure) Tell(int seed, bool shows)
    {
        var trace = new Trace(shows ? Console.WriteLine : null);
        try
        {
            return (trace, Story.Tell(seed, trace), null);
        }
        catch (Exception error)
        {
            var what = error is Violation ? error.Message : error.ToString();
            return (trace, 0, $"Seed {seed}, at {trace.Clock?.Now.TotalSeconds:0.000} s: {what}");
        }
    }
}
