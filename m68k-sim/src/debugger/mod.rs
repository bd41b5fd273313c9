//! Serves one gdb session over TCP. Whoever connects controls the program, so the port is on loopback only.

mod architecture;

use std::convert::Infallible;
use std::io::{self, Write};
use std::marker::PhantomData;
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};

use gdbstub::common::Signal;
use gdbstub::conn::ConnectionExt;
use gdbstub::stub::run_blocking::{BlockingEventLoop, Event, WaitForStopReasonError};
use gdbstub::stub::{DisconnectReason, GdbStub, SingleThreadStopReason};
use gdbstub::target::ext::base::BaseOps;
use gdbstub::target::ext::base::singlethread::{
    SingleThreadBase, SingleThreadResume, SingleThreadResumeOps, SingleThreadSingleStep, SingleThreadSingleStepOps,
};
use gdbstub::target::ext::breakpoints::{Breakpoints, BreakpointsOps, SwBreakpoint, SwBreakpointOps};
use gdbstub::target::{Target, TargetError, TargetResult};
use r68k::Core;
use rustc_hash::FxHashSet;

use crate::memory::Access;
use crate::{Cause, Machine, Options, Outcome, Streams};
use architecture::{M68000, Registers};

type Stop = SingleThreadStopReason<u32>;

/// How often a running program looks for gdb's Ctrl-C.
const INSTRUCTIONS_BETWEEN_POLLS: usize = 50_000;

/// A port that waits for gdb's `target remote`.
pub struct Debugger(TcpListener);

impl Debugger {
    /// Port 0 takes any that is free.
    pub fn listen(port: u16) -> io::Result<Debugger> {
        TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map(Debugger)
    }

    pub fn address(&self) -> io::Result<SocketAddr> {
        self.0.local_addr()
    }

    /// As [`run`](crate::run), from the moment that gdb connects, and with no profile. After `detach` the program
    /// runs on to its end.
    pub fn run(self, elf: &[u8], options: &Options, streams: Streams) -> io::Result<Outcome> {
        let machine = Machine::load(elf, options, streams).map_err(io::Error::other)?;
        let (mut connection, _) = self.0.accept()?;
        drop(self);
        let mut session = Session { machine, breakpoints: FxHashSet::default(), is_stepping: false, end: None };
        let parting = GdbStub::new(connection.try_clone()?).run_blocking::<EventLoop>(&mut session);
        if let Ok(DisconnectReason::Kill) = parting {
            // gdbstub leaves `kill` unanswered, which gdb reports as a lost connection. gdb may have left already.
            let _ = connection.write_all(b"$OK#9a");
        }
        drop(connection);
        let status = session.end.unwrap_or_else(|| match parting {
            Ok(DisconnectReason::Disconnect) => session.machine.run_to_exit(&mut ()),
            _ => Err(Cause::Killed),
        });
        Ok(session.machine.outcome(status))
    }
}

struct Session<'elf, 'streams> {
    machine: Machine<'elf, 'streams>,
    breakpoints: FxHashSet<u32>,
    is_stepping: bool,
    /// The exit status or the fault, once there is one.
    end: Option<Result<u8, Cause>>,
}

impl Session<'_, '_> {
    /// Runs one instruction. A fault first stops the program for inspection, and ends it when gdb resumes.
    fn advance(&mut self) -> Option<Stop> {
        if let Some(Err(cause)) = self.end {
            return Some(Stop::Terminated(signal(cause)));
        }
        let Machine { cpu, host, .. } = &mut self.machine;
        self.end = cpu.step().map(|is_system_call| is_system_call.then(|| host.system_call(cpu))?).transpose();
        match self.end {
            Some(Ok(status)) => Some(Stop::Exited(status)),
            Some(Err(cause)) => {
                cpu.pc = cpu.instruction_address;
                Some(Stop::Signal(signal(cause)))
            }
            None if self.is_stepping => Some(Stop::DoneStep),
            None => self.breakpoints.contains(&cpu.pc).then_some(Stop::SwBreak(())),
        }
    }
}

fn signal(cause: Cause) -> Signal {
    match cause {
        Cause::AddressError { .. } => Signal::SIGBUS,
        Cause::NullPointer { .. } | Cause::OutsideMemory { .. } | Cause::ReadOnly { .. } => Signal::SIGSEGV,
        Cause::StackOverflow => Signal::SIGSEGV,
        Cause::IllegalInstruction { .. } | Cause::IllegalIndex { .. } | Cause::PrivilegeViolation => Signal::SIGILL,
        Cause::ZeroDivide => Signal::SIGFPE,
        Cause::Trap { .. } | Cause::Stopped => Signal::SIGTRAP,
        Cause::CycleLimit => Signal::SIGXCPU,
        Cause::Killed => Signal::SIGKILL,
    }
}

struct EventLoop<'elf, 'streams>(PhantomData<Session<'elf, 'streams>>);

impl<'elf, 'streams> BlockingEventLoop for EventLoop<'elf, 'streams> {
    type Target = Session<'elf, 'streams>;
    type Connection = TcpStream;
    type StopReason = Stop;

    fn wait_for_stop_reason(
        session: &mut Self::Target,
        connection: &mut TcpStream,
    ) -> Result<Event<Stop>, WaitForStopReasonError<Infallible, io::Error>> {
        loop {
            if let Some(stop) = (0..INSTRUCTIONS_BETWEEN_POLLS).find_map(|_| session.advance()) {
                return Ok(Event::TargetStopped(stop));
            }
            if ConnectionExt::peek(connection).map_err(WaitForStopReasonError::Connection)?.is_some() {
                return connection.read().map(Event::IncomingData).map_err(WaitForStopReasonError::Connection);
            }
        }
    }

    fn on_interrupt(_: &mut Self::Target) -> Result<Option<Stop>, Infallible> {
        Ok(Some(Stop::Signal(Signal::SIGINT)))
    }
}

impl Target for Session<'_, '_> {
    type Arch = M68000;
    type Error = Infallible;

    fn base_ops(&mut self) -> BaseOps<'_, M68000, Infallible> {
        BaseOps::SingleThread(self)
    }

    fn support_breakpoints(&mut self) -> Option<BreakpointsOps<'_, Self>> {
        Some(self)
    }
}

impl SingleThreadBase for Session<'_, '_> {
    fn read_registers(&mut self, registers: &mut Registers) -> TargetResult<(), Self> {
        let cpu = &self.machine.cpu;
        *registers = Registers { general: cpu.registers, status: cpu.status_register().into(), pc: cpu.pc };
        Ok(())
    }

    fn write_registers(&mut self, registers: &Registers) -> TargetResult<(), Self> {
        let cpu = &mut self.machine.cpu;
        (cpu.registers, cpu.pc) = (registers.general, registers.pc);
        cpu.sr_to_flags(registers.status as u16);
        Ok(())
    }

    fn read_addrs(&mut self, address: u32, data: &mut [u8]) -> TargetResult<usize, Self> {
        data.copy_from_slice(self.mapped(address, data.len()).ok_or(TargetError::NonFatal)?);
        Ok(data.len())
    }

    fn write_addrs(&mut self, address: u32, data: &[u8]) -> TargetResult<(), Self> {
        self.mapped(address, data.len()).ok_or(TargetError::NonFatal)?.copy_from_slice(data);
        Ok(())
    }

    fn support_resume(&mut self) -> Option<SingleThreadResumeOps<'_, Self>> {
        Some(self)
    }
}

impl Session<'_, '_> {
    /// A debugger may write to what the program can only read.
    fn mapped(&mut self, address: u32, length: usize) -> Option<&mut [u8]> {
        self.machine.cpu.memory.buffer(address, length as u32, Access::Read)
    }
}

impl SingleThreadResume for Session<'_, '_> {
    fn resume(&mut self, _: Option<Signal>) -> Result<(), Infallible> {
        self.is_stepping = false;
        Ok(())
    }

    fn support_single_step(&mut self) -> Option<SingleThreadSingleStepOps<'_, Self>> {
        Some(self)
    }
}

impl SingleThreadSingleStep for Session<'_, '_> {
    fn step(&mut self, _: Option<Signal>) -> Result<(), Infallible> {
        self.is_stepping = true;
        Ok(())
    }
}

impl Breakpoints for Session<'_, '_> {
    fn support_sw_breakpoint(&mut self) -> Option<SwBreakpointOps<'_, Self>> {
        Some(self)
    }
}

impl SwBreakpoint for Session<'_, '_> {
    fn add_sw_breakpoint(&mut self, address: u32, _size: usize) -> TargetResult<bool, Self> {
        self.breakpoints.insert(address);
        Ok(true)
    }

    fn remove_sw_breakpoint(&mut self, address: u32, _size: usize) -> TargetResult<bool, Self> {
        Ok(self.breakpoints.remove(&address))
    }
}
