using System.Diagnostics;

namespace ActorPortfolio.Reports.Tests.Html;

/// <summary>A fact that needs Chromium on the PATH, or in the variable CHROMIUM. Under CI it fails without it.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Chromium.Program is null && !Repository.IsCi ? "Needs Chromium." : null;
}

internal static class Chromium
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    public static string? Program { get; } = Environment.GetEnvironmentVariable("CHROMIUM")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    /// <summary>Opens the page without a window or a network, and returns what the browser printed.</summary>
    public static async Task<string> OpenAsync(ScratchFolder scratch, string html, string action)
    {
        string[] args =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND", "--hide-scrollbars", $"--user-data-dir={scratch.PathOf("profile")}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            action, new Uri(scratch.Write("page.html", html)).AbsoluteUri,
        ];
        using var browser = Process.Start(new ProcessStartInfo(Program ?? Names[0], args) { RedirectStandardOutput = true, RedirectStandardError = true })
            ?? throw new InvalidOperationException("Chromium did not start.");
        try
        {
            var (output, error) = (browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
            await Task.WhenAll(output, error, browser.WaitForExitAsync()).WaitAsync(TimeSpan.FromMinutes(2));
            Assert.True(browser.ExitCode == 0, await error);
            return await output;
        }
        finally
        {
            browser.Kill(entireProcessTree: !browser.HasExited);
        }
    }
}
