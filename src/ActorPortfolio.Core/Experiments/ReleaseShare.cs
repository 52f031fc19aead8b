using ActorPortfolio.Runs.Results;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Experiments;

/// <summary>How many of an experiment's runs one release made.</summary>
internal sealed record ReleaseShare(string Release, int Runs)
{
    /// <summary>One share for each release, oldest first.</summary>
    public static IReadOnlyList<ReleaseShare> Of(IEnumerable<RunOutcome> outcomes) =>
        Add([], outcomes.Select(outcome => outcome.Release));

    /// <summary>The shares after one more run by each of these releases, oldest first.</summary>
    public static IReadOnlyList<ReleaseShare> Add(IEnumerable<ReleaseShare> shares, IEnumerable<string> releases)
    {
        var runs = shares.ToDictionary(share => share.Release, share => share.Runs);
        foreach (var release in releases)
        {
            runs[release] = runs.GetValueOrDefault(release) + 1;
        }

        return
        [
            .. runs.Select(pair => new ReleaseShare(pair.Key, pair.Value))
                .OrderBy(share => Version.TryParse(share.Release, out var number) ? number : null)
                .ThenBy(share => share.Release, StringComparer.Ordinal),
        ];
    }

    /// <summary>The shares with one run less by each of these releases.</summary>
    public static IReadOnlyList<ReleaseShare> Remove(IEnumerable<ReleaseShare> shares, IEnumerable<string> releases)
    {
        var removed = releases.CountBy(release => release).ToDictionary();
        var left = shares.Select(share => share with { Runs = share.Runs - removed.GetValueOrDefault(share.Release) });
        return [.. left.Where(share => share.Runs > 0)];
    }

    /// <summary>"0.1.0 (12 runs) and 0.2.0 (1 run)".</summary>
    public static string Describe(IEnumerable<ReleaseShare> shares) =>
        Listed([.. shares.Select(share => $"{share.Release} ({Counted(share.Runs, "run")})")]);

    /// <summary>The warning for results of more than one release, else null.</summary>
    public static string? WarnOfMix(IReadOnlyList<ReleaseShare> shares)
    {
        if (shares.Count < 2)
        {
            return null;
        }

        return $"These results mix the releases {Describe(shares)}. Their searches may differ, and with them the "
            + "weights and times that a seed gives. Run it all again to compare like with like.";
    }
}
