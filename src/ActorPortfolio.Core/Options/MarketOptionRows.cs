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
            "mean", OptionGroup.Market, "NAME",
            $"How expected returns are estimated: {string.Join(", ", Estimation.MeanNames)} (arithmetic).",
            (settings, text) => settings with
            {
                Market = settings.Market with { Mean = (MeanKind)text.IndexIn(Estimation.MeanNames) },
                NamesMean = true,
            }),
        new(
            "covariance", OptionGroup.Market, "NAME",
            $"How covariance is estimated: {string.Join(", ", Estimation.CovarianceNames)} (sample).",
            (settings, text) => settings with
            {
                Market = settings.Market with { Covariance = (CovarianceKind)text.IndexIn(Estimation.CovarianceNames) },
                NamesCovariance = true,
            }),
        OfMarket(
            "half-life", OptionGroup.Market, "PERIODS",
            "For --covariance ewma: the periods in which a return's weight halves (60).",
            (market, text) => market with { HalfLife = text.Number(1) }),
        OfMarket(
            "factors", OptionGroup.Market, "N",
            "For --covariance factor: the number of principal components (10, or fewer in a small market).",
            (market, text) => market with { Factors = text.Whole(1) }),
        OfMarket(
            "risk-aversion", OptionGroup.Market, "D",
            "For --mean equilibrium: the return above the MARR that is asked for each unit of variance (2.5).",
            (market, text) => market with { RiskAversion = text.Positive(Forecasts.MostRiskAversion) }),
        new(
            "views", OptionGroup.Market, "FILE",
            "Opinions on returns, as view,return,confidence, which move the means by Black-Litterman.",
            (settings, text) => settings with { ViewsFile = text.NotEmpty() }),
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
