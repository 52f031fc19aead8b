using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Backtests;

/// <summary>Five synthetic assets whose prices pause, end or fall to nothing.</summary>
internal static class TroubledMarket
{
    private const double Gap = double.NaN;
    private const int Rows = 48;

    /// <summary>Prices for an even seed and returns for an odd one. The last asset never has a gap.</summary>
    public static MarketData Of(int seed)
    {
        var random = Rng.For(seed, 0);
        var holdsPrices = seed % 2 == 0;
        var columns = new double[5][];
        for (var asset = 0; asset < columns.Length; asset++)
        {
            var level = holdsPrices ? 1 : 0;
            columns[asset] = [.. Enumerable.Range(0, Rows).Select(_ => level + (0.2 * (random.NextDouble() - 0.5)))];
        }

        foreach (var column in columns[..^1])
        {
            for (var halts = random.Next(3); halts > 0; halts--)
            {
                var start = 10 + random.Next(Rows - 10);
                column.AsSpan(start, Math.Min(1 + random.Next(12), Rows - start)).Fill(Gap);
            }

            if (random.Next(3) == 0)
            {
                column.AsSpan(10 + random.Next(Rows - 10)).Fill(Gap);
            }

            if (!holdsPrices && random.Next(4) == 0)
            {
                column[10 + random.Next(Rows - 10)] = -1;
            }
        }

        return Walk.Prices(columns) with { Kind = holdsPrices ? SeriesKind.Prices : SeriesKind.Returns };
    }
}
