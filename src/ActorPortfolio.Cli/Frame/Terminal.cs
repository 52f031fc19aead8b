using System.Text;
using System.Text.RegularExpressions;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Cli.Frame;

/// <summary>Standard error, where everything but the result goes. Thread-safe.</summary>
internal static partial class Terminal
{
    private static readonly Lock Gate = new();
    private static int statusWidth;

    /// <summary>Whether a person is watching, so that a line can be redrawn in place.</summary>
    public static bool IsLive => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Whether escape sequences may colour text. Of the Windows consoles, only Windows Terminal is sure to read them.</summary>
    public static bool HasColour =>
        IsLive && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null);

    public static void Note(string message) => Say("", message);

    public static void Warn(string message) => Say(Coloured("warning: ", "33"), message);

    public static void Error(string message) => WriteLines(Coloured("error: ", "31"), UrlPassword().Replace(message, "***"));

    /// <summary>Redraws the last line of a live terminal; empty text clears it.</summary>
    public static void ShowStatus(string text)
    {
        lock (Gate)
        {
            var room = Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79;
            var line = UserText.Printable(text);
            line = line[..Math.Min(line.Length, room)];
            Write($"\r{line.PadRight(Math.Min(statusWidth, room))}\r");
            statusWidth = line.Length;
        }
    }

    /// <summary>Results go to the stream itself, so whatever a library prints can be sent to standard error.</summary>
    public static void KeepLibrariesOffStandardOutput() => Console.SetOut(Console.Error);

    public static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = new UTF8Encoding(false);
        }

        return Console.OpenStandardOutput();
    }

    // Errors quote stray arguments, and a store's URL may be one. USER is the messages' own example.
    [GeneratedRegex(@"(?<=(?i:postgres(ql)?):/+(?!USER:)[^:/@\s]*:)\S+(?=@)|(?<=(?i:password)=)[^\s&;']+")]
    private static partial Regex UrlPassword();

    private static string Coloured(string text, string colour) => HasColour ? $"\e[1;{colour}m{text}\e[0m" : text;

    private static void Say(string prefix, string message)
    {
        if (Diversion.Current is { } diversion)
        {
            diversion.Add(message);
        }
        else
        {
            WriteLines(prefix, message);
        }
    }

    private static void WriteLines(string prefix, string message)
    {
        lock (Gate)
        {
            if (statusWidth > 0)
            {
                ShowStatus("");
            }

            Write(prefix + string.Join('\n', message.ReplaceLineEndings("\n").Split('\n').Select(UserText.Printable)) + "\n");
        }
    }

    private static void Write(string text)
    {
        try
        {
            using var error = Console.OpenStandardError();
            error.Write((OperatingSystem.IsWindows() && IsLive ? Console.OutputEncoding : Encoding.UTF8).GetBytes(text));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A log that is full or closed must not cost the result or the exit status, and there is nowhere left to say so.
        }
    }
}
