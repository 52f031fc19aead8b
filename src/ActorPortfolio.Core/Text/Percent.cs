using System.Globalization;

namespace ActorPortfolio.Text;

internal static class Percent
{
    /// <summary>A fraction as messages show it, such as 8% or 35.9347%.</summary>
    public static string Of(double fraction) => (fraction * 100).ToString("0.####", CultureInfo.InvariantCulture) + "%";

    /// <summary>
    /// Rounded down, so that a user who types the highest reachable figure back in is not refused again.
    /// </summary>
    public static string AtMost(double fraction) => Of(Math.Floor((fraction * 1e6) + 1e-8) / 1e6);

    /// <summary>Rounded up, for the same reason.</summary>
    public static string AtLeast(double fraction) => Of(Math.Ceiling((fraction * 1e6) - 1e-8) / 1e6);
}
