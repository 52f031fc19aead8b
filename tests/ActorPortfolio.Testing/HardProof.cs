using ActorPortfolio.Markets;

namespace ActorPortfolio.Testing;

/// <summary>A synthetic problem whose search is soon over, and whose proof is far beyond any test's patience.</summary>
internal static class HardProof
{
    public const int Assets = 120;
    public const int Periods = 300;

    /// <summary>As fields of an experiment file.</summary>
    public const string Options = """
        "algorithm": "exact", "objective": "variance", "max-assets": 25, "max-short": 0.2, "patience": 1
        """;

    /// <summary>The same as typed.</summary>
    public static string[] Arguments { get; } =
        "--algorithm exact --objective variance --max-assets 25 --max-short 0.2 --patience 1".Split(' ');

    public static MarketData Data { get; } = SyntheticMarket.Prices(Assets, Periods);

    /// <summary>Its least variance with 12 holdings is as hard without shorts, since its periods are so few.</summary>
    public static MarketData WideData { get; } = SyntheticMarket.Prices(assets: 600, periods: 20);
}
