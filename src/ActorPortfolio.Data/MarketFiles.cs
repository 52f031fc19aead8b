using ActorPortfolio.Markets;

namespace ActorPortfolio.Data;

/// <summary>Reads prices or returns from files as people save them.</summary>
public static class MarketFiles
{
    /// <summary>Reads files or folders, joined on their dates, and estimates their market.</summary>
    /// <exception cref="InputException">A file is missing, damaged or ambiguous.</exception>
    public static Market Read(IReadOnlyList<string> paths, MarketOptions? options = null)
    {
        options ??= new MarketOptions();
        return MarketEstimator.Estimate(ReadData(paths, options), options, Environment.ProcessorCount);
    }

    /// <summary>Reads without estimating. The path <c>-</c> is standard input.</summary>
    internal static MarketData ReadData(IReadOnlyList<string> paths, MarketOptions options) => throw new NotSupportedException();
}
