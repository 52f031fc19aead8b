using System.Collections.Concurrent;
using ActorPortfolio.Reports.Tests.Html;
using Microsoft.Playwright;

namespace ActorPortfolio.Serve.Tests.Browser;

/// <summary>The dashboard in Chromium, with everything that went wrong there.</summary>
internal sealed class Dashboard : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = new();
    private readonly IPlaywright playwright;
    private readonly IBrowser browser;

    private Dashboard(IPlaywright playwright, IBrowser browser, IPage page, Uri server)
    {
        (this.playwright, this.browser, Page) = (playwright, browser, page);
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) => NoteIf(message.Type is "error" or "warning", message.Text);
        page.Request += (_, request) => NoteIf(new Uri(request.Url).Authority != server.Authority, request.Url);
    }

    public IPage Page { get; }

    /// <summary>Errors and warnings of the console, and requests to anything but the server.</summary>
    public IReadOnlyCollection<string> Faults => faults;

    /// <param name="server">Serves it.</param>
    /// <param name="token">Goes into the link; null for a link without one.</param>
    /// <param name="onPhone">Whether the screen is a small phone's.</param>
    public static async Task<Dashboard> OpenAsync(
        RunningServer server, string? token = RunningServer.Token, bool onPhone = false)
    {
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Chromium.Program ?? throw new InvalidOperationException("This needs Chromium."),
            Args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
        var page = await browser.NewPageAsync(new()
        {
            ViewportSize = onPhone ? new() { Width = 360, Height = 740 } : new() { Width = 1280, Height = 900 },
            IsMobile = onPhone,
        });
        var patience = (float)Eventually.Patience.TotalMilliseconds;
        page.SetDefaultTimeout(patience);
        Assertions.SetDefaultExpectTimeout(patience);
        var dashboard = new Dashboard(playwright, browser, page, server.Link);
        await page.GotoAsync(token is null ? $"{server.Link}" : $"{server.Link}#token={token}");
        return dashboard;
    }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First;

    public ILocator Card(string title) => Page.GetByRole(AriaRole.Region, new() { Name = title, Exact = true });

    /// <summary>The state beside an experiment's name.</summary>
    public ILocator State => Page.Locator("h1 + .badge");

    public ILocator Node(string address) => Page.Locator(".node", new() { HasText = address });

    /// <summary>Drops a file on the page, as one does from a file manager.</summary>
    public async Task DropAsync(string name, string content)
    {
        await Page.Locator(".drop").WaitForAsync();
        var transfer = await Page.EvaluateHandleAsync(
            """
            ([name, content]) => {
              const transfer = new DataTransfer();
              transfer.items.add(new File([content], name));
              return transfer;
            }
            """,
            new[] { name, content });
        await Page.DispatchEventAsync(".drop", "drop", new { dataTransfer = transfer });
    }

    public async Task SubmitAsync(string spec)
    {
        await Link("New experiment").ClickAsync();
        await DropAsync("prices.csv", await File.ReadAllTextAsync(Examples.PathOf("prices.csv")));
        await DropAsync("study.json", spec);
        await Assertions.Expect(Page.Locator("textarea")).ToHaveValueAsync(spec);
        await Button("Start the experiment").ClickAsync();
    }

    /// <summary>Presses Tab until the element has the focus.</summary>
    public async Task TabToAsync(ILocator goal)
    {
        for (var presses = 0; !await goal.EvaluateAsync<bool>("goal => goal === document.activeElement"); presses++)
        {
            Assert.True(presses < 60, $"The keyboard does not reach {goal}.");
            await Page.Keyboard.PressAsync("Tab");
        }
    }

    public async Task PressAsync(ILocator goal)
    {
        await TabToAsync(goal);
        await Page.Keyboard.PressAsync("Enter");
    }

    public async Task<string> SaveAsync(string button)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    public async Task AssertFitsTheScreenAsync() =>
        Assert.Equal(Page.ViewportSize!.Width, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    private void NoteIf(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
