using Coco6809.Symbols;

namespace Coco6809.Debugging.Sessions;

/// <summary>Finds the variables of compiled code that can be named from a frame.</summary>
readonly struct Scopes(Inspector inspector, SourceMap sources, int dataStart)
{
    /// <summary>The function's parameters and locals, then its statics, without those that are hidden.</summary>
    public IEnumerable<(DebugVariable Variable, Value Value)> Locals(StackFrame frame)
    {
        if (sources.FunctionAt(frame.Place) is not var (section, function) || frame.Location is not { Line: var line })
            return [];
        var self = this;
        int? start = frame.ReturnSlot is { } slot ? DebugFunction.FrameBase(slot) : null;
        return
            from each in function.Variables.Select(variable => (Variable: variable, Value: self.Read(variable, start)))
                .Concat(Statics(frame.Place, other => other.Unit == section.Unit, function.Name))
            where each.Variable.IsInScope(line)
            group each by each.Variable.Name into named
            let innermost = named.MaxBy(each => each.Variable.FirstLine)
            // Lines cannot tell apart two of one name that are declared on one line.
            select named.Count(each => each.Variable.FirstLine == innermost.Variable.FirstLine) > 1
                ? (innermost.Variable, self.Read(innermost.Variable, null))
                : innermost;
    }

    /// <summary>Those declared outside any function, with the frame's own file's first.</summary>
    public IEnumerable<(DebugVariable Variable, Value Value)> Globals(StackFrame frame)
    {
        string? unit = sources.FunctionAt(frame.Place)?.Section.Unit;
        return Statics(frame.Place, section => section.Unit == unit, null)
            .Concat(Statics(frame.Place, section => section.Unit != unit, null));
    }

    IEnumerable<(DebugVariable Variable, Value Value)> Statics(
        CodePlace place, Func<DebugSection, bool> isWanted, string? function)
    {
        var (self, data) = (this, dataStart);
        return
            from section in sources.Sections(place.Image).Where(isWanted)
            let start = section.Address + (section.Space == AddressSpace.Data ? data : place.Address - place.Offset)
            from variable in section.Variables
            where variable.Function == function
            select (variable, self.Read(variable, start));
    }

    Value Read(DebugVariable variable, int? start) => start + variable.Offset is { } address
        ? new TypedValues(inspector).At(address, variable.Type)
        : new(0, variable.Type.Size) { Type = variable.Type, IsUnknown = true };
}
