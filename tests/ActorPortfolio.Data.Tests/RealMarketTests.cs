using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Tests;

/// <summary>The rules for doubtful files must leave sound ones alone.</summary>
public sealed class RealMarketTests
{
    private static readonly string[] Doubts =
        ["seem", "may be", "cumulative", "A year counts", "currenc", "but for rounding", "log returns", "Codes"];

    [SharedFact]
    public void Real_markets_keep_their_year_and_are_doubted_only_for_a_rate_or_an_index()
    {
        var root = Repository.Shared("data");
        string[] folders = [root, Path.Combine(root, "exports"), Path.Combine(root, "tracking")];
        var files = folders.SelectMany(Directory.GetFiles).Where(Tables.InputFile.HasTableExtension).ToList();
        Assert.True(files.Count >= 33);
        foreach (var path in files.Append(Path.Combine(root, "bmv-by-ticker")))
        {
            bool Is(string words) =>
                words.Split(' ').Any(word => Path.GetFileName(path).Contains(word, StringComparison.Ordinal));
            var options = new MarketOptions
            {
                Returns = Is("returns french semicolon"),
                Percent = Is("french semicolon"),
                PeriodsPerYear = Is("weekly") && !Is("nasdaq") ? 52 : null,
            };

            var market = MarketFiles.Read([path], options);

            var doubted = market.Warnings
                .Where(warning => Doubts.Any(doubt => warning.Contains(doubt, StringComparison.Ordinal)))
                .Select(warning => warning.Split(" seems")[0]);
            var expected = market.Assets.Where(name => name == "INDEX" || (name == "RF" && Is("french")));
            var shortPeriods = Is("weekly cierre_IPC") ? 52 : 252;
            var periods = Is("french long_") ? 12 : shortPeriods;
            Assert.Equal((path, string.Concat(expected)), (path, string.Concat(doubted)));
            Assert.Equal((path, periods), (path, market.Summary.PeriodsPerYear));
        }
    }
}
