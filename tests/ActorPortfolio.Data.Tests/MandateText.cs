using System.Text;
using ActorPortfolio.Data.Tables;
using static System.FormattableString;

namespace ActorPortfolio.Data.Tests;

/// <summary>Tables are written on one line, with a space and a slash between rows.</summary>
internal static class MandateText
{
    public static T Read<T>(string rows, Func<InputFile, T> read) =>
        Read(Encoding.UTF8.GetBytes(rows.Replace(" / ", "\n", StringComparison.Ordinal)), read);

    public static T Read<T>(byte[] bytes, Func<InputFile, T> read)
    {
        using var file = InputFile.Of("mandate.csv", "mandate", new MemoryStream(bytes));
        return read(file);
    }

    public static string Show(IEnumerable<KeyValuePair<string, double>> figures) =>
        string.Join(' ', figures.Select(figure => Invariant($"{figure.Key}={figure.Value}")));
}
