using ActorPortfolio.Markets;
using static ActorPortfolio.Options.OptionDefinition;

namespace ActorPortfolio.Options;

/// <summary>The options that choose the data and estimate a market from it.</summary>
internal static class MarketOptionRows
{
    public static OptionDefinition[] All =>
    [
        OfMarket(
            "from", OptionGroup.Market, "DATE",
            "The first date to use, such as 2017-01-02.",
            (market, text) => market with { From = text.Date() }),
        OfMarket(
            "to", OptionGroup.Market, "DATE",
            "The last date to use.",
            (market, text) => market with { To = text.Date() }),
        OfMarket(
            "assets", OptionGroup.Market, "A,B,...",
            "Use only these assets.",
            (market, text) => market with { Assets = text.Names() }),
        OfMarket(
            "exclude", OptionGroup.Market, "A,B,...",
            "Leave out these assets.",
            (market, text) => market with { Exclude = text.Names() }),
        OfMarket(
            "periods-per-year", OptionGroup.Market, "N",
            "The periods in a year (from the dates that are used, such as 252, 365, 52 or 12).",
            (market, text) => market with { PeriodsPerYear = text.Whole(1) }),
        OfMarket(
            "missing", OptionGroup.Market, "auto|drop-assets|drop-dates|pairwise",
            "What to do about missing values (auto).",
            (market, text) => market with
            {
                Missing = (MissingPolicy)text.IndexIn("auto", "drop-assets", "drop-dates", "pairwise"),
            }),
        new(
            "mean", OptionGroup.Market, "arithmetic|geometric",
            "How returns are averaged (arithmetic).",
            (settings, text) => settings with
            {
                Market = settings.Market with { Mean = (MeanKind)text.IndexIn("arithmetic", "geometric") },
                NamesMean = true,
            }),
        new(
            "covariance", OptionGroup.Market, "sample|ledoit-wolf",
            "How covariance is estimated (sample).",
            (settings, text) => settings with
            {
                Market = settings.Market with { Covariance = (CovarianceKind)text.IndexIn("sample", "ledoit-wolf") },
                NamesCovariance = true,
            }),
        new(
            "means", OptionGroup.Market, "FILE",
            "Your own yearly expected returns, in place of the estimate.",
            (settings, text) => settings with { MeansFile = text.NotEmpty() }),
        new(
            "covariance-file", OptionGroup.Market, "FILE",
            "Your own yearly covariance, in place of the estimate. With --means too, no DATA is needed.",
            (settings, text) => settings with { CovarianceFile = text.NotEmpty() }),
        OfMarket(
            "benchmark", OptionGroup.Market, "NAME|FILE",
            "What to measure against or track: a column of the data, which is then no asset, or a file of its own.",
            (market, text) => market with { Benchmark = text.NotEmpty() }),
        new(
            "benchmark-weights", OptionGroup.Market, "FILE",
            "A benchmark made of the data's assets, as weights or capitalisations.",
            (settings, text) => settings with { BenchmarkWeightsFile = text.NotEmpty() }),
    ];
}
