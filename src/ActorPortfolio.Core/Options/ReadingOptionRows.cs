using ActorPortfolio.Markets;
using static ActorPortfolio.Options.OptionDefinition;

namespace ActorPortfolio.Options;

/// <summary>The options that say how files are read.</summary>
internal static class ReadingOptionRows
{
    public static OptionDefinition[] All =>
    [
        OfMarket(
            "returns", OptionGroup.Reading, null,
            "The files hold simple returns, as fractions, rather than prices.",
            (market, text) => market with { Returns = text.Flag() }),
        OfMarket(
            "percent", OptionGroup.Reading, null,
            "With --returns: the returns are in percent.",
            (market, text) => market with { Percent = text.Flag() }),
        OfMarket(
            "date-order", OptionGroup.Reading, "dmy|mdy",
            "The order of day and month, where the dates leave it open.",
            (market, text) => market with { DateOrder = (DateOrder)text.IndexIn("dmy", "mdy") }),
        OfMarket(
            "decimal", OptionGroup.Reading, "point|comma",
            "The decimal sign, where the numbers leave it open.",
            (market, text) => market with { DecimalSign = (DecimalSign)text.IndexIn("point", "comma") }),
        OfMarket(
            "sheet", OptionGroup.Reading, "NAME",
            "The name or number of the workbook's sheet to read.",
            (market, text) => market with { Sheet = text.NotEmpty() }),
    ];
}
