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
internal sealed record MarketData(string Source, SeriesKind Kind, string[] Assets, DateOnly[]? Dates, double[] Values, string[] Warnings)
{
    public int Rows => Assets.Length == 0 ? 0 : Values.Length / Assets.Length;

    public ReadOnlySpan<double> Column(int asset) => Values.AsSpan(asset * Rows, Rows);

    /// <summary>Consecutive rows of a history, which is how data without dates is cut into windows.</summary>
    public MarketData Slice(int start, int count)
    {
        var values = new double[Assets.Length * count];
        for (var asset = 0; asset < Assets.Length; asset++)
        {
            Column(asset).Slice(start, count).CopyTo(values.AsSpan(asset * count));
        }

        return this with { Dates = Dates?[start..(start + count)], Values = values };
    }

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

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
