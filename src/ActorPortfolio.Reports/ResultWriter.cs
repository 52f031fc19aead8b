using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ActorPortfolio.Reports;

internal static class ResultWriter
{
    /// <summary>Writes UTF-8 with line feeds on every platform, and leaves the stream open.</summary>
    public static void Write(IResultView view, OutputFormat format, Stream output)
    {
        if (format == OutputFormat.Json)
        {
            WriteJson(view, output);
            return;
        }

        using var text = new StreamWriter(output, new UTF8Encoding(false), 1 << 14, leaveOpen: true) { NewLine = "\n" };
        if (format == OutputFormat.Csv)
        {
            view.WriteCsv(text);
        }
        else
        {
            view.WriteTable(text);
        }
    }

    public static string ToText(IResultView view, OutputFormat format)
    {
        using var buffer = new MemoryStream();
        Write(view, format, buffer);
        return Encoding.UTF8.GetString(buffer.ToArray());
    }

    /// <summary>The text as a JSON string.</summary>
    public static string Quote(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";

    private static void WriteJson(IResultView view, Stream output)
    {
        // The default encoder is for JSON inside HTML, and would spell PE&OLES as PE\u0026OLES.
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(output, options))
        {
            view.WriteJson(json);
        }

        output.Write("\n"u8);
        output.Flush();
    }
}
