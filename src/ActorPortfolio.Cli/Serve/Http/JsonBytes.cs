using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ActorPortfolio.Cli.Serve.Http;

/// <summary>JSON on one line, for what programs read many times a second.</summary>
internal static class JsonBytes
{
    // As on the command line. No browser takes it for HTML, since every response says nosniff.
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static byte[] Of(Action<Utf8JsonWriter> writeValue)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Options))
        {
            writeValue(json);
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static byte[] OfObject(Action<Utf8JsonWriter> writeFields) => Of(json =>
    {
        json.WriteStartObject();
        writeFields(json);
        json.WriteEndObject();
    });
}
