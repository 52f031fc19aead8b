using System.Globalization;

namespace ActorPortfolio;

internal static class Percent
{
    /// <summary>A fraction as messages show it, such as 8% or 35.9347%.</summary>
    public static string Of(double fraction) => (fraction * 100).ToString("0.####", CultureInfo.InvariantCulture) + "%";
}
