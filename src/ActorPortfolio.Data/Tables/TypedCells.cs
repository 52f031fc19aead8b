using System.Globalization;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Tables;

/// <summary>Spells the numbers and dates of a workbook or a Parquet file so that they read back unchanged.</summary>
internal static class TypedCells
{
    public static string Spell(DateTime date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <param name="number">In its shortest spelling, with a decimal point.</param>
    /// <param name="sign">The value of <c>--decimal</c>, which the cell must not contradict.</param>
    public static string Spell(string number, DecimalSign? sign)
    {
        // A fourth decimal shows that the point is no thousands separator.
        var hasThreeDecimals = number is [.., '.', >= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9'];
        number = hasThreeDecimals ? number + "0" : number;
        return sign == DecimalSign.Comma ? number.Replace('.', ',') : number;
    }
}
