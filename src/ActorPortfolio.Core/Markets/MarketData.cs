using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace ActorPortfolio.Markets;

internal enum SeriesKind
{
    Prices,
    Returns,

    /// <summary>No history: each asset's column is its mean followed by its row of the covariance matrix.</summary>
    Moments,
}

/// <summary>
/// What the files held, before dates, assets or gaps are chosen. This is what travels to other nodes: estimating a
/// market from it gives the same bits everywhere, and it is smaller than the covariance of a large market.
/// </summary>
/// <param name="Source">The files' names, for messages only.</param>
/// <param name="Kind">What the values are.</param>
/// <param name="Assets">Distinct names.</param>
/// <param name="Dates">Ascending and distinct, one per row; null for a table without dates.</param>
/// <param name="Values">One column per asset, one after the other. NaN is a missing value.</param>
/// <param name="Warnings">What reading found worth saying.</param>
internal sealed record MarketData(
    string Source, SeriesKind Kind, string[] Assets, DateOnly[]? Dates, double[] Values, string[] Warnings)
{
    /// <summary>
    /// The closes at which shares changed hands, where <see cref="Values"/> holds adjusted ones; else null. It is laid
    /// out like the values, and is missing exactly where they are.
    /// </summary>
    public double[]? TradedCloses { get; init; }

    /// <summary>Each asset's currency, or "" where its file does not say; null where no file does.</summary>
    public string[]? Currencies { get; init; }

    /// <summary>
    /// The columns that came from the files of <c>--benchmark</c>, each named by the option's text. They are never
    /// assets, whatever the benchmark of a run is.
    /// </summary>
    public string[] Benchmarks { get; init; } = [];

    public int Rows => Assets.Length == 0 ? 0 : Values.Length / Assets.Length;

    public ReadOnlySpan<double> Column(int asset) => Values.AsSpan(asset * Rows, Rows);

    /// <summary>The prices at which to count an asset's shares, row by row. Returns come from the values.</summary>
    public ReadOnlySpan<double> TradedColumn(int asset) => (TradedCloses ?? Values).AsSpan(asset * Rows, Rows);

    /// <summary>Consecutive rows of a history, which is how data without dates is cut into windows.</summary>
    public MarketData Slice(int start, int count) => this with
    {
        Dates = Dates?[start..(start + count)],
        Values = SliceOf(Values, start, count),
        TradedCloses = TradedCloses is null ? null : SliceOf(TradedCloses, start, count),
    };

    /// <summary>Refuses what no reader would have produced. For data that arrives from another process.</summary>
    /// <exception cref="InputException">The data is damaged, or over the limits.</exception>
    public void Validate() => SizeLimits.Validate(this);

    /// <summary>SHA-256 of the content in hexadecimal, whatever the files were called.</summary>
    public string ComputeHash()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes<int>([(int)Kind, Assets.Length, Rows, Dates?.Length ?? -1]));
        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', Assets)));
        hash.AppendData(MemoryMarshal.AsBytes<int>([.. (Dates ?? []).Select(date => date.DayNumber)]));
        for (var asset = 0; asset < Assets.Length; asset++)
        {
            hash.AppendData(MemoryMarshal.AsBytes(Column(asset)));
        }

        // Data without these keeps the hash under which its experiments were stored.
        for (var asset = 0; TradedCloses is not null && asset < Assets.Length; asset++)
        {
            hash.AppendData(MemoryMarshal.AsBytes(TradedColumn(asset)));
        }

        if (Currencies is not null)
        {
            hash.AppendData(Encoding.UTF8.GetBytes("currencies:" + string.Join('\0', Currencies)));
        }

        if (Benchmarks.Length > 0)
        {
            hash.AppendData(Encoding.UTF8.GetBytes("benchmarks:" + string.Join('\0', Benchmarks)));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private double[] SliceOf(double[] columns, int start, int count)
    {
        var slice = new double[Assets.Length * count];
        for (var asset = 0; asset < Assets.Length; asset++)
        {
            columns.AsSpan(asset * Rows, Rows).Slice(start, count).CopyTo(slice.AsSpan(asset * count));
        }

        return slice;
    }
}
