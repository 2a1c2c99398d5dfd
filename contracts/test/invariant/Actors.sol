// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../../src/IPinRegistry.sol";
import {PinRegistry} from "../../src/PinRegistry.sol";
import {Follower} from "../support/Follower.sol";
import {IVm, bound, vm} from "../support/IVm.sol";
import {QuirkyToken} from "../support/QuirkyToken.sol";
import {Recipient} from "../support/Recipient.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";

/// @dev Payers, recipients, the operator and the owner, acting in the order that the fuzzer picks. Every action is a
/// legal one, so any revert is a finding. What they learn, they learn from logs.
contract Actors {
    address private constant NATIVE = address(0);
    address private constant SAFE = address(0x5AFE);

    PinRegistry private immutable _registry;
    address[] private _currencies;
    address[] private _people;
    uint64[] private _ids;
    Follower private _follower;

    mapping(uint64 id => uint256) public timesSettled;

    modifier followed() {
        vm.recordLogs();
        _;
        vm.stopPrank();
        IVm.Log[] memory logs = vm.getRecordedLogs();
        _follower.follow(_registry, logs);
        for (uint256 i; i < logs.length; ++i) {
            bytes32[] memory topics = logs[i].topics;
            if (topics[0] == IPinRegistry.PinPaid.selector) _ids.push(uint64(uint256(topics[1])));
            if (topics[0] == IPinRegistry.Accepted.selector || topics[0] == IPinRegistry.Refunded.selector) {
                ++timesSettled[uint64(uint256(topics[2]))];
            }
        }
    }

    constructor(PinRegistry registry, address[] memory currencies_) {
        _registry = registry;
        _currencies = currencies_;
        _people = [
            address(0xB001),
            address(0xB002),
            address(new Recipient(Recipient.Habit.Reverts)),
            address(new Recipient(Recipient.Habit.BurnsAllGas))
        ];
    }

    function pin(uint8 payer, uint8 currency, uint256 amount, uint8 refundTo) external followed {
        amount = bound(amount, 10, 1e24);
        (address token, uint256 value) = _becomePayer(payer, currency, amount);
        _registry.pinWith{value: value}("cid", token, amount, false, _person(refundTo), 0);
    }

    function pinBatch(uint8 payer, uint8 currency, uint64[3] calldata amounts, uint8 refundTo) external followed {
        IPinRegistry.PinItem[] memory items = new IPinRegistry.PinItem[](amounts.length);
        uint256 total;
        for (uint256 i; i < items.length; ++i) {
            items[i].amount = uint256(amounts[i]) + 10;
            total += items[i].amount;
        }
        (address token, uint256 value) = _becomePayer(payer, currency, total);
        _registry.pinBatch{value: value}(items, token, _person(refundTo));
    }

    function deposit(uint8 payer, uint8 currency, uint256 amount) external followed {
        amount = bound(amount, 10, 1e24);
        (address token, uint256 value) = _becomePayer(payer, currency, amount);
        _registry.depositWith{value: value}(SAFE, token, amount, 0);
    }

    function accept(uint16[3] calldata picks, uint64 paidUntil) external followed {
        IPinRegistry.Acceptance[] memory items = new IPinRegistry.Acceptance[](picks.length);
        for (uint256 i; i < items.length; ++i) {
            items[i] = IPinRegistry.Acceptance(_anyId(picks[i]), 1, paidUntil, keccak256("cid"));
        }
        vm.startPrank(_registry.operator());
        _registry.accept(items);
    }

    function reject(uint16[3] calldata picks) external followed {
        IPinRegistry.Rejection[] memory items = new IPinRegistry.Rejection[](picks.length);
        for (uint256 i; i < items.length; ++i) {
            items[i] = IPinRegistry.Rejection(_anyId(picks[i]), "NOT_FOUND");
        }
        vm.startPrank(_registry.operator());
        _registry.reject(items);
    }

    function waitAndRefund(uint16 pick) external followed {
        uint64 id = _anyId(pick);
        IPinRegistry.Payment memory payment = _registry.payment(id);
        if (payment.status != IPinRegistry.Status.Escrowed) return;
        if (vm.getBlockTimestamp() < payment.refundableAt) vm.warp(payment.refundableAt);
        _registry.refund(id);
    }

    function claimAll(uint8 person) external followed {
        vm.startPrank(_person(person));
        for (uint256 i; i < _currencies.length; ++i) {
            if (_registry.owed(_currencies[i], _person(person)) != 0) _registry.claim(_currencies[i], SAFE);
        }
    }

    function withdraw(uint8 currency, uint256 amount) external followed {
        address token = _currency(currency);
        vm.startPrank(_registry.owner());
        _registry.withdraw(token, SAFE, bound(amount, 0, _registry.earnings(token)));
    }

    function administer(uint8 currency, uint112 price, bool delist, uint8 operator) external followed {
        vm.startPrank(_registry.owner());
        _registry.setToken(_currency(currency), delist ? 0 : price, 1);
        _registry.setOperator(_person(operator));
    }

    function setBlocked(uint8 person, bool isBlocked) external {
        for (uint256 i; i < _currencies.length; ++i) {
            if (_currencies[i] != NATIVE) QuirkyToken(_currencies[i]).setBlocked(_person(person), isBlocked);
        }
    }

    function ids() external view returns (uint64[] memory) {
        return _ids;
    }

    function people() external view returns (address[] memory) {
        return _people;
    }

    function assertHistoryMatchesLogs() external view {
        _follower.assertAgreesWith(_registry);
    }

    function _becomePayer(uint8 person, uint8 currency, uint256 amount) private returns (address token, uint256 value) {
        token = _currency(currency);
        (uint256 price,) = _registry.tokenTerms(token);
        if (price == 0) {
            vm.prank(_registry.owner());
            _registry.setToken(token, 1e6, 1);
        }

        address payer = _person(person);
        vm.startPrank(payer);
        if (token == NATIVE) {
            vm.deal(payer, amount);
            return (token, amount);
        }
        QuirkyToken(token).mint(payer, amount);
        IERC20(token).approve(address(_registry), amount);
    }

    /// @dev A payment in any state, or now and then an id that is none.
    function _anyId(uint16 pick) private view returns (uint64) {
        uint256 index = pick % (_ids.length + 1);
        return index == _ids.length ? _follower.sequence + 1 : _ids[index];
    }

    function _person(uint8 pick) private view returns (address) {
        return _people[pick % _people.length];
    }

    function _currency(uint8 pick) private view returns (address) {
        return _currencies[pick % _currencies.length];
    }
}
