using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Mandates;

/// <summary>Four uncorrelated assets, whose optima can be worked out by hand.</summary>
internal static class Uncorrelated
{
    public static Market Market { get; } = new(
        ["A", "B", "C", "D"],
        [0.20, 0.10, 0.05, 0.02],
        [0.04, 0, 0, 0, 0, 0.03, 0, 0, 0, 0, 0.02, 0, 0, 0, 0, 0.01],
        new MarketSummary(4, 0, null, null, 1));

    /// <param name="given">Such as "max-assets=2 net=0".</param>
    /// <param name="options">What to set them on.</param>
    public static OptimizeOptions Options(string given, OptimizeOptions? options = null) => given.Split(' ')
        .Select(pair => pair.Split('='))
        .Aggregate(options ?? new OptimizeOptions(), (set, pair) => set.With(pair[0], pair[1]));
}
