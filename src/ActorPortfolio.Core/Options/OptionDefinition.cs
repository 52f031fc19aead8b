using ActorPortfolio.Markets;
using ActorPortfolio.Search;

namespace ActorPortfolio.Options;

internal enum OptionGroup
{
    /// <summary>How files are read. These act before the data travels, so they cannot differ between cells.</summary>
    Reading,

    Market,
    Model,
    Limits,
    Search,

    /// <summary>The parameters of the paper's methods.</summary>
    Paper,

    Frontier,
    Backtest,
    Validation,

    /// <summary>The cost of trading, which orders and backtests share.</summary>
    Trading,

    Orders,
}

/// <summary>One option, for the command line and for experiment files alike.</summary>
/// <param name="Name">The long name without its dashes.</param>
/// <param name="Group">Decides which commands take it.</param>
/// <param name="ValueName">How help shows the value; null for a flag.</param>
/// <param name="Help">One sentence, with the default.</param>
/// <param name="Apply">Parses and checks the value.</param>
/// <param name="Alias">Another name for it.</param>
internal sealed record OptionDefinition(
    string Name,
    OptionGroup Group,
    string? ValueName,
    string Help,
    Func<Settings, OptionText, Settings> Apply,
    string? Alias = null)
{
    /// <summary>An option that sets a property of <see cref="MarketOptions"/>.</summary>
    public static OptionDefinition OfMarket(
        string name, OptionGroup group, string? valueName, string help,
        Func<MarketOptions, OptionText, MarketOptions> set) =>
        new(name, group, valueName, help, (settings, text) => settings with { Market = set(settings.Market, text) });

    /// <summary>An option that sets a property of <see cref="OptimizeOptions"/>.</summary>
    public static OptionDefinition OfOptimize(
        string name, OptionGroup group, string? valueName, string help,
        Func<OptimizeOptions, OptionText, OptimizeOptions> set,
        string? alias = null) =>
        new(
            name, group, valueName, help,
            (settings, text) => settings with { Optimize = set(settings.Optimize, text) },
            alias);

    /// <summary>An option that sets a property of <see cref="SearchParameters"/>.</summary>
    public static OptionDefinition OfSearch(
        string name, OptionGroup group, string? valueName, string help,
        Func<SearchParameters, OptionText, SearchParameters> set) =>
        OfOptimize(
            name, group, valueName, help,
            (options, text) => options with { Parameters = set(options.Parameters, text) });

    public Settings Set(Settings settings, string value) => Apply(settings, new OptionText(Name, value.Trim()));

    /// <summary>The numbers that it takes, as the reader that checks them says; null if it takes no number.</summary>
    public string? Range()
    {
        string? range = null;
        try
        {
            // One reader may call another of a wider range, so the first to speak counts.
            Apply(new Settings(), new OptionText(Name, "") { Takes = taken => range ??= taken });
        }
        catch (InputException)
        {
            // The empty text is refused, once the reader has spoken.
        }

        return range;
    }
}
