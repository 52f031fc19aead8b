using System.Text.Json;

namespace ActorPortfolio.EndToEnd.Tests;

/// <summary>What a finished process printed.</summary>
internal sealed record ProgramRun(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output as JSON, whatever the exit status.</summary>
    public JsonElement Json => Output.Length > 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException($"Nothing was printed. Exit {ExitCode}: {Error}");

    public ProgramRun Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit 2, no result and no stack trace, and a message with each of the phrases.</summary>
    public void Refused(params string[] phrases)
    {
        Assert.True(ExitCode == 2, $"Exit {ExitCode}: {Error}{Output}");
        Assert.Equal("", Output);
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        Assert.All(phrases, phrase => Assert.True(Error.Contains(phrase, StringComparison.Ordinal), $"No '{phrase}' in: {Error}"));
    }
}
