using ActorPortfolio.Data;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Testing;

/// <summary>A row of <c>reference/proofs.csv</c>.</summary>
/// <param name="Data">The market's file.</param>
/// <param name="Arguments">The options, as typed.</param>
/// <param name="Value">The best value known.</param>
/// <param name="Seconds">The time to aim for; null where no proof was expected.</param>
internal sealed record ProofReference(string Data, string Arguments, double Value, double? Seconds)
{
    public string Path => Repository.Shared("data/" + Data);

    public static ProofReference[] All() => [.. References.Rows("proofs.csv").Select(row =>
        new ProofReference(
            row[0], row[1], References.Number(row[2]), row[3] == "" ? null : References.Number(row[3])))];

    public (Market Market, OptimizeOptions Options) Read()
    {
        var pairs = Arguments.Split("--", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(option => option.Split([' ', '='], 2))
            .Select(words => KeyValuePair.Create(words[0], words[1]));
        var settings = Settings.Parse(pairs);
        return (MarketFiles.Read([Path], settings.Market), settings.Optimize);
    }
}
