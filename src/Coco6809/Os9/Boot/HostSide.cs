using System.Diagnostics;
using Coco6809.Disks;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

/// <summary>
/// The host's end of a booted system: it answers each <see cref="HostRequest"/>, and knows nothing of the machine.
/// </summary>
sealed class HostSide
{
    const int MostKeysAhead = 1 << 16;

    static readonly TimeSpan FlushInterval = TimeSpan.FromMilliseconds(10);

    readonly RunSettings settings;
    readonly GuestFiles files;
    readonly StandardStreams streams;
    readonly long[] written = new long[3];
    readonly HashSet<int> notedCodes = [];
    readonly RunLimits limits;
    long flushedAt = Stopwatch.GetTimestamp();
    RunOutcome? limit;

    public HostSide(RunSettings settings, FileTree files)
    {
        (this.settings, streams, limits) = (settings, new(settings), settings.Limits);
        Drives = [.. files.Devices.OfType<Volume>().Select(volume => volume is HostFolder folder
            ? new FolderDrive(folder, settings.WriteLimit)
            : new Drive(volume))];
        this.files = new(files, Drives);
    }

    public IReadOnlyList<Drive> Drives { get; }

    /// <summary>Why the run must end, if the host has a reason.</summary>
    public RunOutcome? Verdict => streams.Failure ?? limit ?? limits.HostVerdict;

    /// <summary>
    /// Whether a request has brought a <see cref="Verdict"/>, so that the guest must not see its answer.
    /// </summary>
    public bool HasFailed => limit is not null || streams.Failure is not null;

    public RunOutcome? OutputFailure => streams.Failure;

    public HostReply Answer(HostRequest request) => request.Service switch
    {
        HostService.ReadSector or HostService.WriteSector or HostService.SkipEntries => OnDrive(request),
        HostService.NoteConsoleCall => NoteConsoleCall((int)request.Value),
        < HostService.Show => OnStream(request),
        _ => streams.Terminal is { } terminal ? OnTerminal(request, terminal) : new(Os9Error.NotReady),
    };

    /// <summary>
    /// Called once a frame. At a terminal, a guest that only waits does so in step with the host's time.
    /// </summary>
    public void Attend(bool idle)
    {
        bool waits = idle && streams.Terminal is not null;
        if (waits || Stopwatch.GetElapsedTime(flushedAt) >= FlushInterval)
            Flush();
        if (waits)
            streams.Terminal!.Host.Wait(TimeSpan.FromSeconds(1.0 / GuestClock.TicksPerSecond));
    }

    public void Flush()
    {
        flushedAt = Stopwatch.GetTimestamp();
        streams.Flush();
    }

    public void CloseStreams() => streams.Close();

    /// <exception cref="HostFileException">Something could not be written.</exception>
    public void SaveFiles(bool withImages) => files.Save(withImages);

    HostReply NoteConsoleCall(int code)
    {
        string name = Definitions.StatusName(code);
        Flush();
        if (notedCodes.Add(code))
            settings.Notice?.Invoke($"{name} needs the CoCo's own console; open /Term, or run with --window");
        return new(Os9Error.UnknownService);
    }

    HostReply OnDrive(HostRequest request)
    {
        if (Drives.ElementAtOrDefault(request.Unit) is not { } drive)
            return new(Os9Error.NotReady);
        try
        {
            if (request.Service == HostService.ReadSector)
                return new(Bytes: files.Read(drive, (int)request.Value));
            // An image is searched as on a real drive.
            if (request.Service == HostService.SkipEntries && drive is FolderDrive)
                return new(Value: DirectorySearch.CountSkippable(request, sector => files.Read(drive, sector)));
            if (request.Service == HostService.SkipEntries)
                return default;
            if (settings.ReadOnly)
                return new(Os9Error.WriteProtected);
            files.Write(drive, (int)request.Value, request.Bytes!);
            return default;
        }
        catch (WriteLimitException)
        {
            limit ??= new(
                OutcomeKind.Limit,
                0,
                $"stopped at the limit of {settings.WriteLimit} bytes written to files",
                "raise it with --max-written");
            return new(Os9Error.MediaFull);
        }
        catch (DriveLimitException failure)
        {
            limit ??= new(OutcomeKind.Limit, 0, failure.Message, "the built-in kernel has no such limit");
            return new(Os9Error.ReadError);
        }
        catch (DiskException failure)
        {
            return new((Os9Error)failure.Code);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return new(HostFolder.ErrorFor(failure));
        }
    }

    HostReply OnStream(HostRequest request)
    {
        var (input, unit) = (streams.Input, request.Unit);
        switch (request.Service)
        {
            case HostService.Read or HostService.ReadLine:
                return new(Bytes: input.Take((int)request.Value, request.Service == HostService.ReadLine, GivesUp));
            case HostService.Write or HostService.WriteLine:
                byte[] bytes = request is { Service: HostService.WriteLine, Bytes: [.. var text, OpenPath.Cr] }
                    && streams.TranslatesLineEnds
                    ? [.. text, OpenPath.Lf]
                    : request.Bytes!;
                written[unit] += bytes.Length;
                streams.Write((unit == 1 ? settings.Output : settings.Errors) ?? Stream.Null, bytes);
                return default;
            case HostService.Seek when unit == 0:
                input.Position = request.Value;
                return default;
            case HostService.Size when unit == 0:
                input.Peek(input.Position + InputStream.Window, GivesUp);
                return new(Value: input.KnownLength);
            case HostService.CheckEnd:
                return new(unit == 0 && input.Peek(input.Position, GivesUp) >= 0 ? Os9Error.None : Os9Error.EndOfFile);
            default:
                return new(Value: unit == 0 ? input.Position : written[unit]);
        }
    }

    HostReply OnTerminal(HostRequest request, Terminal terminal)
    {
        if (request.Service is HostService.TakeKey or HostService.CountKeys)
            terminal.Listen();
        switch (request.Service)
        {
            case HostService.Show:
                streams.Write(terminal.Host.Screen, terminal.Screen.Translate(request.Bytes));
                return default;
            case HostService.TakeKey:
                return terminal.Keys.TryDequeue(out byte key) ? new(Value: key)
                    : new(terminal.IsListening ? Os9Error.NotReady : Os9Error.EndOfFile);
            case HostService.CountKeys:
                return new(Value: terminal.Keys.Count);
            case HostService.ScreenSize:
                var (columns, rows) = terminal.Host.Size;
                return new(Bytes: [(byte)Math.Min(columns, 255), (byte)Math.Min(rows, 255)]);
            case HostService.TakeSignalKey:
                return new(Value: GatherKeys(terminal, request.Bytes![0], request.Bytes[1]));
            default:
                return new(Value: terminal.IsListening ? 1 : 0);
        }
    }

    static int GatherKeys(Terminal terminal, byte interruptKey, byte abortKey)
    {
        while (terminal.IsListening && terminal.Keys.Count < MostKeysAhead && terminal.Host.TakeKey() is { } key)
        {
            if (key != 0 && (key == interruptKey || key == abortKey))
                return key == abortKey ? Scheduler.Abort : Scheduler.Interrupt;
            terminal.Keys.Enqueue(key);
        }
        return 0;
    }

    /// <summary>A prompt must be out before its answer is waited for.</summary>
    bool GivesUp()
    {
        Flush();
        return (limit = Verdict) is not null;
    }
}
